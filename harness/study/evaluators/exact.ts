import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf } from '../../base/hash.ts';
import type { RunResult } from '../../simulate/result.ts';
import type { Run } from '../executors/executor.ts';
import { localExecutor } from '../executors/local-executor.ts';
import { ResultStore } from '../store/store.ts';
import type { EvaluationOptions, Evaluator, Outcomes } from './evaluator.ts';

/** With `noCache` a batch has a store of its own until it ends, so that it too can resume. */
export function storeFor(runs: readonly Run[], { noCache }: EvaluationOptions): ResultStore {
  const shared = new ResultStore();
  if (!noCache) return shared;
  return new ResultStore(join(shared.folder, 'unfinished', digestOf(runs.map(({ key }) => key))));
}

async function moveToSharedStore(own: ResultStore, results: Outcomes['results']): Promise<void> {
  const shared = new ResultStore();
  for (const [key, result] of results) await shared.write(key, result);
  await rm(own.folder, { recursive: true, force: true });
}

/** Simulates cycle for cycle. */
export const exactEvaluator: Evaluator = {
  async evaluate(runs, options) {
    const { executor = localExecutor(), signal = new AbortController().signal, reporter = {} } = options;
    const store = storeFor(runs, options);
    const results = new Map<string, RunResult>();
    const causes = new Map<string, string>();
    const missing: Run[] = [];
    for (const { key, name, request, fault } of runs) {
      const stored = store.read(key);
      if (stored) results.set(key, stored);
      else if (fault) causes.set(key, fault);
      else missing.push({ key, name, request });
    }
    reporter.onStart?.(missing, results.size);
    if (missing.length > 0) {
      await executor.execute(missing, {
        store,
        signal,
        timeoutSeconds: options.timeoutSeconds,
        onProgress: (run, fraction) => reporter.onProgress?.(run, fraction),
        onNote: (message) => reporter.onNote?.(message),
        onResult(run, result): void {
          results.set(run.key, result);
          reporter.onResult?.(run, result);
        },
        onFailure(run, cause): void {
          causes.set(run.key, cause);
          reporter.onFailure?.(run, cause);
        },
      });
    }
    if (options.noCache) await moveToSharedStore(store, results);
    return { results, causes };
  },
};
