import type { Verdict } from '../../budget/verdict.ts';
import type { Need } from '../../policy/capabilities.ts';

export interface ScreenedPolicy {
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

export interface ScreenRow extends ScreenedPolicy, MissScores {
  readonly workload: string;
  /** The measured loads and RFOs. */
  readonly demands: number;
  readonly demandMisses: number;
  /** The policy's own counters, warm-up included. */
  readonly statistics: Readonly<Record<string, number>>;
}

export interface ScreenFailure {
  readonly policy: string;
  /** Null if the policy could not be built at all. */
  readonly workload: string | null;
  readonly cause: string;
}

export interface ScreenReport {
  readonly version: 1;
  /** Its name, or a small cache's geometry. */
  readonly config: string;
  readonly warmup: number;
  readonly instructions: number;
  /** For each workload LRU, the policies in the order given, and Belady. */
  readonly rows: readonly ScreenRow[];
  /** The scores of each policy's mean MPKI. A policy that failed on some workload has none. */
  readonly means: readonly (ScreenedPolicy & MissScores)[];
  readonly failures: readonly ScreenFailure[];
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

export function meansOf(rows: readonly ScreenRow[], workloads: number): ScreenReport['means'] {
  const byPolicy = new Map<string, ScreenRow[]>();
  for (const row of rows) if (!byPolicy.get(row.policy)?.push(row)) byPolicy.set(row.policy, [row]);
  const complete = [...byPolicy.values()].filter((own) => own.length === workloads);
  return withScores(
    complete.map((own) => {
      const { policy, verdict, bits, needs } = own[0];
      return {
        policy,
        verdict,
        bits,
        needs,
        demandMpki: own.reduce((sum, row) => sum + row.demandMpki, 0) / workloads,
      };
    }),
  );
}
