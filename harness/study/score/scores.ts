import type { SeriesConduct } from '../../budget/conduct.ts';
import type { Verdict } from '../../budget/verdict.ts';
import type { CoreResult } from '../../simulate/result.ts';

/** What the CSVs, the terminal table and the report show. Rows are in the experiment's order, with LRU first. */
export interface Scores {
  readonly warmup: number;
  readonly instructions: number;
  readonly runs: readonly RunRow[];
  readonly speedups: readonly SpeedupRow[];
  readonly mixes: readonly MixRow[];
  readonly summary: readonly SummaryRow[];
  readonly failures: readonly FailureRow[];
  /** What the runs reported to the budget's review. */
  readonly conduct?: readonly SeriesConduct[];
}

/** One policy on one config. */
export interface Contender {
  readonly config: string;
  readonly policy: string;
  readonly verdict: Verdict;
}

/** One core of one run. */
export interface RunRow extends Contender, CoreResult {
  /** A trace's label, or a mix's: `a+b+c+d`. */
  readonly workload: string;
  readonly core: number;
  readonly trace: string;
  readonly seed: number;
}

/** A trace on a single-core config, or a program whose traces have SimPoint weights. */
export interface SpeedupRow extends Contender {
  readonly trace: string;
  readonly ipc: number;
  /** IPC over LRU's. */
  readonly speedup: number;
  readonly demandMpki: number;
  /** The share of LRU's demand misses that it avoids. Undefined if LRU has none and it has some. */
  readonly mpkiReduction: number | undefined;
}

/** A mix on a multi-core config. */
export interface MixRow extends Contender {
  readonly mix: string;
  readonly weightedSpeedup: number;
  /** Over LRU's for the same mix. */
  readonly normalizedWeightedSpeedup: number;
  readonly harmonicSpeedup: number;
  readonly worstSlowdown: number;
  readonly cores: readonly { readonly sharedIpc: number; readonly aloneIpc: number }[];
}

export interface Interval {
  readonly low: number;
  readonly high: number;
}

export interface SummaryRow extends Contender {
  readonly cores: number;
  /**
   * Of the speedups, or of the normalized weighted speedups. All the means of a config are over the same workloads:
   * a policy that failed on one of them has none.
   */
  readonly geomean: number | undefined;
  /** The mean's 95% bootstrap interval, which needs two workloads or more. */
  readonly interval: Interval | undefined;
  /** How many the mean is over. */
  readonly workloads: number;
  readonly failedRuns: number;
  /** Infinity if unbounded; undefined for a C++ entry with no manifest. */
  readonly storageBits: number | undefined;
  readonly budgetBits: number;
}

export interface FailureRow extends Contender {
  readonly workload: string;
  readonly cause: string;
}
