import type { SpareChildren } from '../../base/child/spares.ts';
import type { IsolatedOptions } from '../../simulate/isolated.ts';
import type { RunRequest } from '../../simulate/request.ts';
import type { RunResult } from '../../simulate/result.ts';
import type { ResultStore } from '../store/store.ts';
import type { Screening } from './perform-screening.ts';

/** One simulation of a batch. It is plain JSON. */
export interface Run {
  /** Names its result in the store. Runs with equal keys give equal results. */
  readonly key: string;
  /** For messages: `ship-pp on config3 with a+b+c+d`. */
  readonly name: string;
  readonly request: RunRequest;
  /** Replays to carry out on the request's workload, in place of the simulation. */
  readonly screening?: Screening;
}

export type ScreeningStep = 'recording' | 'replaying';

export interface PerformOptions extends IsolatedOptions {
  onStep?(step: ScreeningStep): void;
  /** Where a screening's processes may wait for the next workload. */
  readonly spares?: SpareChildren;
}

/** Where an executor puts results, and how it reports. */
export interface Execution {
  readonly store: ResultStore;
  /** A run that takes longer fails. */
  readonly timeoutSeconds?: number;
  readonly signal: AbortSignal;
  /** How far a run has come, from 0 to 1. An executor that cannot tell need not call it. */
  onProgress(run: Run, fraction: number): void;
  /** Called once the result is in the store. */
  onResult(run: Run, result: RunResult): void;
  onFailure(run: Run, cause: string): void;
  /** A line for the user, such as the id of a submitted job. */
  onNote(message: string): void;
  /** What a screening is about to do. An executor that cannot tell need not call it. */
  onStep?(run: Run, step: ScreeningStep): void;
  /** Takes what a user's policy prints, unless the executor keeps logs. */
  onOutput?(text: string): void;
}

/** Carries out the runs that the store lacks. */
export interface Executor {
  /**
   * Resolves once each run has had `onResult` or `onFailure`: a failed run does not stop the others.
   * Rejects with the signal's reason when it aborts, or with the cause when no run can go on (a full disk).
   */
  execute(runs: readonly Run[], execution: Execution): Promise<void>;
}
