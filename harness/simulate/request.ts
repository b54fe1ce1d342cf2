import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import type { TraceFormat } from '../trace/formats/format.ts';

export const DEFAULT_WARMUP = 1_000_000;
export const DEFAULT_INSTRUCTIONS = 10_000_000;

/** What a machine runs, whatever the policy. */
export interface Workload {
  readonly config: Config;
  /** A path for each core. */
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  /** Seeds the page layout and the policy. By default it comes from the traces' names, as in the kit. */
  readonly seed?: number;
  /** By default each trace's format is told from its content. */
  readonly format?: TraceFormat;
}

/** One simulation. It is plain JSON, so another process or a cluster node can run it. */
export interface RunRequest extends Workload {
  readonly policy: PolicyRef;
  /** For a policy with a profile pass, the traces to train on. By default it trains on `traces`. */
  readonly training?: readonly string[];
  /** Asks for an `interval` event after every so many measured instructions of a core. It moves no result. */
  readonly interval?: number;
}
