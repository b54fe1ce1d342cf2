// What a cluster node runs: `node task.js FOLDER`, as one task of the array that FOLDER describes.
import { messageOf, RunError } from '../../errors.ts';
import { runIsolated } from '../../run/isolated.ts';
import { checkTrace } from '../../trace/check.ts';
import { traceDigest } from '../../trace/digest.ts';
import { writeAtomically } from '../../write-atomically.ts';
import type { Run } from '../executor.ts';
import { runKey, type TraceContent } from '../run-key.ts';
import { ResultStore } from '../store.ts';
import { failurePath, readOrders } from './job-array.ts';

/** A task may wait for days, and its result must not be stored under the key of other inputs. */
async function requireUnchanged({ key, request }: Run): Promise<void> {
  const contents = new Map<string, TraceContent>();
  for (const path of [...request.traces, ...(request.training ?? [])]) {
    const { format } = await checkTrace(path, request.format);
    contents.set(path, { format, digest: await traceDigest(path) });
  }
  if (runKey(request, (path) => contents.get(path) as TraceContent) === key) return;
  throw new RunError('A trace, or cachecup itself, changed while the run was queued. Run the command again.');
}

async function carryOut(folder: string, index: number): Promise<void> {
  const orders = await readOrders(folder);
  const run = orders.runs[index];
  const store = new ResultStore(orders.store);
  process.stdout.write(`${run.name}\n`);
  // Another batch may have stored it meanwhile.
  if (store.read(run.key)) return;
  await requireUnchanged(run);
  const onOutput = (text: string): void => void process.stdout.write(text);
  await store.write(run.key, await runIsolated(run.request, { timeoutSeconds: orders.timeoutSeconds, onOutput }));
}

const folder = process.argv[2];
const index = Number(process.env.SLURM_ARRAY_TASK_ID);
try {
  await carryOut(folder, index);
} catch (error) {
  process.exitCode = 1;
  process.stderr.write(`${messageOf(error)}\n`);
  // If this fails too, the submitter shows the end of the log.
  await writeAtomically(failurePath(folder, index), messageOf(error)).catch(() => {});
}
