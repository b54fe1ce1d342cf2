import { type Column, decimal, formatCsv, text } from '../../report/csv.ts';
import type { Scores } from '../../study/score/scores.ts';
import { type Ranked, ranked, standingsOf } from '../../study/score/standings.ts';
import type { Entrant, Role } from './entrants.ts';

export type LeaderboardRow = Ranked<{
  readonly policy: string;
  readonly role: Role;
  readonly verdict: Entrant['verdict'];
  /** The geometric mean of the tracks. There is none if the verdict does not pass or a run failed. */
  readonly score: number | undefined;
  /** Each track's geometric mean over LRU, by its config's name. Empty when there is no score. */
  readonly tracks: Readonly<Partial<Record<string, number>>>;
  readonly findings: readonly string[];
  /** What a judge should look into. They do not affect the score. */
  readonly marks: Entrant['marks'];
  readonly claims: Entrant['claims'];
}>;

/** Best first. There are no `scores` if nothing ran. */
export function leaderboardOf(entrants: readonly Entrant[], scores?: Scores): LeaderboardRow[] {
  const scored = scores ? standingsOf(scores).filter(({ overall }) => overall !== undefined) : [];
  const rows = entrants.map(({ policy: { label }, role, verdict, isAdmitted, findings, marks, claims }) => {
    const standing = scored.find(({ policy }) => isAdmitted && policy === label);
    const tracks = Object.fromEntries(standing?.tracks.map(({ config, geomean }) => [config, geomean]) ?? []);
    return { policy: label, role, verdict, score: standing?.overall, tracks, findings, marks, claims };
  });
  return ranked(rows, ({ score }) => score);
}

const columnsFor = (trackNames: readonly string[], prefix: string): Column<LeaderboardRow>[] => [
  ['rank', ({ rank }) => rank ?? ''],
  ['policy', ({ policy }) => text(policy)],
  ['role', ({ role }) => role],
  ['verdict', ({ verdict }) => verdict],
  ...trackNames.map((track): Column<LeaderboardRow> => [text(prefix + track), ({ tracks }) => decimal(tracks[track])]),
  [`${prefix}score`, ({ score }) => decimal(score)],
  ['marks', ({ marks }) => marks.join('; ')],
];

export function leaderboardCsv(
  rows: readonly LeaderboardRow[],
  trackNames: readonly string[],
  isEstimate = false,
): string {
  return formatCsv(columnsFor(trackNames, isEstimate ? 'estimated_' : ''), rows);
}
