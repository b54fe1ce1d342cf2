import { RunError } from '../errors.ts';
import { type IsolatedOptions, runIsolated } from '../run/isolated.ts';
import type { RunResult } from '../run/result.ts';
import { checkTrace } from '../trace/check.ts';
import { traceDigest } from '../trace/digest.ts';
import type { Run } from './executor.ts';
import { runKey, type TraceContent } from './run-key.ts';

async function requireUnchanged({ key, request }: Run): Promise<void> {
  const contents = new Map<string, TraceContent>();
  for (const path of new Set([...request.traces, ...(request.training ?? [])])) {
    const { format } = await checkTrace(path, request.format);
    contents.set(path, { format, digest: await traceDigest(path) });
  }
  if (runKey(request, (path) => contents.get(path) as TraceContent) === key) return;
  throw new RunError('A trace, or cachecup itself, changed after the batch started. Run the command again.');
}

/** Simulates in a process of its own. A batch may last days, and a result must not get the key of other inputs. */
export async function performRun(run: Run, options: IsolatedOptions): Promise<RunResult> {
  await requireUnchanged(run);
  const result = await runIsolated(run.request, options);
  await requireUnchanged(run);
  return result;
}
