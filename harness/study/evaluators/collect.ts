import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { digestOf } from '../../base/hash.ts';
import type { RunResult } from '../../simulate/result.ts';
import type { Execution, Executor, Run } from '../executors/executor.ts';
import { localExecutor } from '../executors/local-executor.ts';
import type { Plan } from '../plan/plan.ts';
import { ResultStore } from '../store/store.ts';

export interface RunReporter extends Partial<Pick<Execution, 'onProgress' | 'onResult' | 'onFailure' | 'onNote'>> {
  /** The inputs have passed their checks. `stored` runs are reused, and `missing` are about to start. */
  onStart?(missing: readonly Run[], stored: number): void;
}

export interface EvaluationOptions {
  /** By default, a local process for each of the machine's cores. */
  readonly executor?: Executor;
  /** Simulates every run again, stored or not. */
  readonly noCache?: boolean;
  readonly signal?: AbortSignal;
  readonly reporter?: RunReporter;
}

/** Every run of a plan has either a result or a cause of failure. Both are by key. */
export interface Outcomes {
  readonly results: ReadonlyMap<string, RunResult>;
  readonly causes: ReadonlyMap<string, string>;
}

/** With `noCache` a batch has a store of its own until it ends, so that it too can resume. */
export function storeFor(plan: Plan, { noCache }: EvaluationOptions): ResultStore {
  const shared = new ResultStore();
  if (!noCache) return shared;
  return new ResultStore(join(shared.folder, 'unfinished', digestOf(plan.distinct.map(({ key }) => key))));
}

async function moveToSharedStore(own: ResultStore, results: Outcomes['results']): Promise<void> {
  const shared = new ResultStore();
  for (const [key, result] of results) await shared.write(key, result);
  await rm(own.folder, { recursive: true, force: true });
}

/** Reads the runs that are stored and executes the others. */
export async function collectOutcomes(plan: Plan, options: EvaluationOptions): Promise<Outcomes> {
  const { executor = localExecutor(), signal = new AbortController().signal, reporter = {} } = options;
  const store = storeFor(plan, options);
  const results = new Map<string, RunResult>();
  const causes = new Map<string, string>();
  const missing: Run[] = [];
  for (const { key, name, request, fault } of plan.distinct) {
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
      timeoutSeconds: plan.experiment.timeoutSeconds,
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
}
