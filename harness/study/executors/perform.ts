import { RunError } from '../../base/errors.ts';
import { runIsolated } from '../../simulate/isolated.ts';
import type { RunResult } from '../../simulate/result.ts';
import { checkTrace } from '../../trace/check.ts';
import { traceDigest } from '../../trace/digest.ts';
import type { TraceFormat } from '../../trace/formats/format.ts';
import { runKey, type TraceContent } from '../store/run-key.ts';
import type { PerformOptions, Run } from './executor.ts';

async function contentOf(path: string, override?: TraceFormat): Promise<TraceContent> {
  return { digest: await traceDigest(path), format: (await checkTrace(path, override)).format };
}

async function requireUnchanged({ key, request }: Run): Promise<void> {
  const contents = new Map<string, TraceContent>();
  for (const path of new Set([...request.traces, ...(request.training ?? [])])) {
    contents.set(path, await contentOf(path, request.format));
  }
  if (runKey(request, (path) => contents.get(path) as TraceContent) === key) return;
  throw new RunError('A trace, or cachecup itself, changed after the batch started. Run the command again.');
}

/** Simulates in a process of its own. A batch may last days, and a result must not get the key of other inputs. */
export async function performRun(run: Run, options: PerformOptions): Promise<RunResult> {
  await requireUnchanged(run);
  if (run.screening) {
    const { performScreening } = await import('./perform-screening.ts');
    return performScreening(run, run.screening, options, () => requireUnchanged(run));
  }
  const result = await runIsolated(run.request, options);
  await requireUnchanged(run);
  return result;
}
