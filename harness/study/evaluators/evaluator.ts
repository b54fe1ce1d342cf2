import type { RunResult } from '../../simulate/result.ts';
import type { Execution, Executor, Run } from '../executors/executor.ts';
import type { ResultStore } from '../store/store.ts';

export interface RunReporter extends Partial<Pick<Execution, 'onProgress' | 'onResult' | 'onFailure' | 'onNote'>> {
  /**
   * The inputs have passed their checks. `stored` runs are reused, and `missing` are about to start.
   * A screening counts workloads, and says so in `noun`.
   */
  onStart?(missing: readonly Run[], stored: number, noun?: string): void;
}

export interface EvaluationOptions {
  /** By default, a local process for each of the machine's cores. */
  readonly executor?: Executor;
  /** Simulates every run again, stored or not. */
  readonly noCache?: boolean;
  readonly signal?: AbortSignal;
  readonly reporter?: RunReporter;
}

export interface Evaluation extends EvaluationOptions, Pick<Execution, 'timeoutSeconds' | 'onStep' | 'onOutput'> {
  /** By default, the one in the cache folder. */
  readonly store?: ResultStore;
}

export interface WantedRun extends Run {
  /** Why it cannot start, if that is known already. */
  readonly fault?: string;
}

/** Every run has either a result or a cause of failure. Both are by key. */
export interface Outcomes {
  readonly results: ReadonlyMap<string, RunResult>;
  readonly causes: ReadonlyMap<string, string>;
}

/** Runs in, results out. It reuses what is stored, hands the rest to the executor, and writes no result folder. */
export interface Evaluator {
  /** No two `runs` share a key. A failed run does not make it throw. */
  evaluate(runs: readonly WantedRun[], options: Evaluation): Promise<Outcomes>;
}
