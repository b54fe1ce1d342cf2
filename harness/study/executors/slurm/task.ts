// What a cluster node runs: `node task.js FOLDER`, as one task of the array that FOLDER describes.
import { messageOf } from '../../../base/errors.ts';
import { avoidExitDeadlock } from '../../../base/exit-deadlock.ts';
import { writeAtomically } from '../../../base/write-atomically.ts';
import { ResultStore } from '../../store/store.ts';
import { performRun } from '../perform.ts';
import { failurePath, readOrders } from './job-array.ts';

async function carryOut(folder: string, index: number): Promise<void> {
  const orders = await readOrders(folder);
  const run = orders.runs[index];
  const store = new ResultStore(orders.store);
  process.stdout.write(`${run.name}\n`);
  // Another batch may have stored it meanwhile.
  if (store.read(run.key)) return;
  const onOutput = (text: string): void => void process.stdout.write(text);
  await store.write(run.key, await performRun(run, { timeoutSeconds: orders.timeoutSeconds, onOutput }));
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
avoidExitDeadlock();
