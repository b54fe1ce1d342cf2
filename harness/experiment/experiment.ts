import type { Config } from '../config/config.ts';
import type { PolicyRef } from '../policy/ref.ts';
import type { TraceFormat } from '../trace/format.ts';

/** The absolute path of a trace for each core. */
export type Mix = readonly string[];

/** Every policy on every config and workload. The LRU baselines and the alone runs are implied. Paths are absolute. */
export interface Experiment {
  readonly configs: readonly Config[];
  readonly policies: readonly PolicyRef[];
  /** The workloads of the single-core configs. */
  readonly traces: readonly string[];
  /** A multi-core config runs those that have a trace for each of its cores. */
  readonly mixes: readonly Mix[];
  readonly warmup: number;
  readonly instructions: number;
  /** For every run. By default each run's comes from the names of its traces. */
  readonly seed?: number;
  readonly format?: TraceFormat;
  readonly allowOverBudget?: boolean;
  /** A run that takes longer fails. */
  readonly timeoutSeconds?: number;
  /** For policies with a profile pass: by trace, the one to train on in its place. */
  readonly training?: Readonly<Record<string, string>>;
  /** SimPoint weights, by program and then by trace. A program is scored in place of its traces. */
  readonly weights?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}
