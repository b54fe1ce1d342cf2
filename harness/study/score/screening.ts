import { groupBy } from '../../base/group-by.ts';
import type { Verdict } from '../../budget/verdict.ts';
import type { Need } from '../../policy/capabilities.ts';

export interface ScreenedPolicy {
  readonly config: string;
  readonly policy: string;
  readonly verdict: Verdict;
  /** Null if unbounded or undeclared. */
  readonly bits: number | null;
  readonly needs: readonly Need[];
}

export interface MissScores {
  /** Load and RFO misses for each 1000 instructions. */
  readonly demandMpki: number;
  /** The share of LRU's demand misses that it avoids. Null if LRU has none and it has some. */
  readonly mpkiReduction: number | null;
  /** 0 at LRU's misses and 1 at Belady's. Null if those are equal. */
  readonly gapClosed: number | null;
}

/** From the replay, not from a timed run. Each is null for a small cache. */
export interface Estimates {
  /** IPC over LRU's; for a mix, weighted speedup over LRU's. */
  readonly estimatedSpeedup: number | null;
  /** All cores together. */
  readonly estimatedIpc: number | null;
  /** Null on one core. */
  readonly estimatedWeightedSpeedup: number | null;
}

/** The scores of a policy's mean MPKI, and the geometric mean of its estimated speedups. */
export interface ScreenMean extends ScreenedPolicy, MissScores, Pick<Estimates, 'estimatedSpeedup'> {}

export interface ScreenRow extends ScreenedPolicy, MissScores, Estimates {
  readonly workload: string;
  /** The measured loads and RFOs. */
  readonly demands: number;
  readonly demandMisses: number;
  /** The policy's own counters, warm-up included. */
  readonly statistics: Readonly<Record<string, number>>;
}

/** An instruction whose measured loads and RFOs miss more often under a policy than under Belady. */
export interface PcLoss {
  readonly config: string;
  readonly workload: string;
  readonly policy: string;
  readonly core: number;
  /** In hexadecimal. */
  readonly pc: string;
  readonly demands: number;
  readonly misses: number;
  readonly beladyMisses: number;
  /** `misses` less `beladyMisses`. */
  readonly lost: number;
  /** Of what the policy loses on all such pcs of the workload. */
  readonly share: number;
}

export interface ScreenFailure {
  readonly policy: string;
  /** Null if the policy could not be built at all. */
  readonly workload: string | null;
  readonly cause: string;
}

export interface ScreenReport {
  readonly version: 1;
  /** Its name, a small cache's geometry, or the names of an experiment's configs. */
  readonly config: string;
  readonly warmup: number;
  readonly instructions: number;
  /** For each workload LRU, the policies in the order given, and Belady. */
  readonly rows: readonly ScreenRow[];
  /** For each config. A policy that failed on some workload has none. */
  readonly means: readonly ScreenMean[];
  readonly failures: readonly ScreenFailure[];
  /** Only if `pcs` was given. For each workload and policy, the worst first. */
  readonly pcLosses?: readonly PcLoss[];
}

/** Scores policies against the first, which is LRU, and the last, which is Belady. */
export function withScores<Row extends Pick<MissScores, 'demandMpki'>>(rows: readonly Row[]): (Row & MissScores)[] {
  const lru = rows[0].demandMpki;
  const gap = lru - rows[rows.length - 1].demandMpki;
  return rows.map((row) => {
    const saved = lru - row.demandMpki;
    const withoutMisses = saved === 0 ? 0 : null;
    return { ...row, mpkiReduction: lru > 0 ? saved / lru : withoutMisses, gapClosed: gap > 0 ? saved / gap : null };
  });
}

export function meansOf(rows: readonly ScreenRow[], workloads: number): (ScreenedPolicy & MissScores)[] {
  const complete = [...groupBy(rows, ({ policy }) => policy).values()].filter((own) => own.length === workloads);
  return withScores(
    complete.map((own) => {
      const { config, policy, verdict, bits, needs } = own[0];
      return {
        config,
        policy,
        verdict,
        bits,
        needs,
        demandMpki: own.reduce((sum, row) => sum + row.demandMpki, 0) / workloads,
      };
    }),
  );
}
