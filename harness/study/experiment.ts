import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import type { TraceFormat } from '../trace/formats/format.ts';
import type { SlurmSettings } from './executors/slurm/settings.ts';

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
  readonly slurm?: SlurmSettings;
  /** Present in an experiment that was read from a manifest. */
  readonly recorded?: Recorded;
}

/** What a batch's results were made from. */
export interface Recorded {
  /** Its version. */
  readonly cachecup: string;
  /** The version of the CRC-2 machine, and of ChampSim's if that was run. */
  readonly engine: number;
  readonly champsimEngine?: number;
  /** What compiled the C++ policies, if there were any. */
  readonly compiler?: string;
  /** A hash of each policy and each trace. */
  readonly digests: Readonly<Record<string, string>>;
}

/** The traces that the config runs together, each workload once. */
export function workloadsOf(experiment: Experiment, config: Config): Mix[] {
  const { traces, mixes, weights = {} } = experiment;
  const singles = [...traces, ...Object.values(weights).flatMap(Object.keys)].map((trace) => [trace]);
  const fitting = config.cores === 1 ? singles : mixes.filter((mix) => mix.length === config.cores);
  return [...new Map(fitting.map((mix) => [mix.join('\0'), mix])).values()];
}

/** Every trace that is measured, each once. */
export function measuredTraces(experiment: Experiment): string[] {
  return [...new Set(experiment.configs.flatMap((config) => workloadsOf(experiment, config).flat()))];
}
