import type { RunResult } from '../../simulate/result.ts';
import type { Run } from '../executors/executor.ts';
import { localExecutor } from '../executors/local-executor.ts';
import type { ResultStore } from '../store/store.ts';
import type { Evaluation, Outcomes, WantedRun } from './evaluator.ts';

/** Reads the runs that the store has, and executes the others. */
export async function carryOut(runs: readonly WantedRun[], store: ResultStore, options: Evaluation): Promise<Outcomes> {
  const { executor = localExecutor(), signal = new AbortController().signal, reporter = {}, timeoutSeconds } = options;
  const results = new Map<string, RunResult>();
  const causes = new Map<string, string>();
  const missing: Run[] = [];
  for (const { key, name, request, screening, fault } of runs) {
    const stored = store.read(key);
    if (stored) results.set(key, stored);
    else if (fault) causes.set(key, fault);
    else missing.push(screening ? { key, name, request, screening } : { key, name, request });
  }
  reporter.onStart?.(missing, results.size);
  if (missing.length === 0) return { results, causes };
  await executor.execute(missing, {
    store,
    signal,
    timeoutSeconds,
    onProgress: (run, fraction) => reporter.onProgress?.(run, fraction),
    onNote: (message) => reporter.onNote?.(message),
    onStep: options.onStep,
    onOutput: options.onOutput,
    onResult(run, result): void {
      results.set(run.key, result);
      reporter.onResult?.(run, result);
    },
    onFailure(run, cause): void {
      causes.set(run.key, cause);
      reporter.onFailure?.(run, cause);
    },
  });
  return { results, causes };
}
