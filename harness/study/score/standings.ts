import { type Verdict, worstVerdict } from '../../budget/verdict.ts';
import type { Scores, SummaryRow } from './scores.ts';
import { geometricMean } from './statistics.ts';

/** One policy across all the configs of a batch. */
export interface Standing {
  readonly policy: string;
  /** The worst on any config. */
  readonly verdict: Verdict;
  /** A row for each config. */
  readonly tracks: readonly SummaryRow[];
  /** The geometric mean of the tracks' means. There is none if a run of this policy or of the baseline failed. */
  readonly overall: number | undefined;
}

export type Ranked<Row> = Row & { readonly rank: number | undefined };

/** In the order of the summary, so the baseline comes first. */
export function standingsOf({ summary, failures }: Scores): Standing[] {
  const failed = new Set(failures.map((failure) => failure.policy));
  const policies = [...new Set(summary.map((row) => row.policy))];
  return policies.map((policy) => {
    const tracks = summary.filter((row) => row.policy === policy);
    const means = tracks.flatMap((row) => row.geomean ?? []);
    const isWhole = means.length === tracks.length && !failed.has(policy) && !failed.has(policies[0]);
    const verdict = worstVerdict(tracks.map((row) => row.verdict));
    return { policy, verdict, tracks, overall: isWhole ? geometricMean(means) : undefined };
  });
}

/** Best first. Equal scores share a rank; rows with no score come last and have none. */
export function ranked<Row>(rows: readonly Row[], scoreOf: (row: Row) => number | undefined): Ranked<Row>[] {
  const sorted = rows.toSorted((a, b) => (scoreOf(b) ?? 0) - (scoreOf(a) ?? 0));
  const scores = sorted.map(scoreOf);
  return sorted.map((row, place) => ({
    ...row,
    rank: scores[place] === undefined ? undefined : scores.indexOf(scores[place]) + 1,
  }));
}
