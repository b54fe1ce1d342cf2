import { isDeepStrictEqual } from 'node:util';
import { RunError } from '../../harness/base/errors.ts';
import { formatTable } from '../../harness/report/table.ts';
import { geometricMean } from '../../harness/study/score/statistics.ts';
import type { Usage } from './measure.ts';
import { type Bench, times } from './suite.ts';

interface Outcome extends Usage {
  /** What must be equal in every run of the workload. */
  readonly result: unknown;
}

/** One workload, for cachecup and for the simulator that it matches, if that was given. */
export interface Duel {
  readonly config: string | number;
  readonly workload: string;
  ours(cache: string): Promise<Outcome & { readonly simulated: number }>;
  readonly theirs?: () => Promise<Outcome>;
}

const FIGURES = ['first', 'later', 'theirs', 'rate', 'peak'] as const;
type Figures = Readonly<Record<(typeof FIGURES)[number], number>>;

async function measureDuel({ config, workload, ours, theirs }: Duel, bench: Bench): Promise<Figures> {
  const cache = bench.emptyFolder();
  const first = await ours(cache);
  const other = await theirs?.();
  const later = await ours(cache);
  if (![later, other ?? later].every(({ result }) => isDeepStrictEqual(result, first.result))) {
    throw new RunError(`the results for ${workload} on config ${config} differ.`);
  }
  console.error(`measured ${workload} on config ${config}`);
  return {
    first: first.cpuSeconds,
    later: later.cpuSeconds,
    theirs: other?.cpuSeconds ?? Number.NaN,
    rate: later.simulated / later.cpuSeconds / 1e6,
    peak: Math.max(first.peakMegabytes, later.peakMegabytes),
  };
}

function cellsOf({ first, later, theirs, rate, peak }: Figures): string[] {
  return [
    first.toFixed(2),
    later.toFixed(2),
    rate.toFixed(2),
    peak.toFixed(0),
    Number.isNaN(theirs) ? '' : theirs.toFixed(1),
    times(theirs / first),
    times(theirs / later),
  ];
}

/** Each workload with an empty cache, in `rival`, and again with the cache filled. The three results must be equal. */
export async function measureDuels(rival: string, duels: readonly Duel[], bench: Bench): Promise<string> {
  const rows = await Promise.all(duels.map((duel) => bench.limit(measureDuel, duel, bench)));
  const mean = Object.fromEntries(FIGURES.map((key) => [key, geometricMean(rows.map((row) => row[key]))])) as Figures;
  return formatTable(
    [
      'config',
      'workload',
      'first s',
      'later s',
      'M instr/s',
      'peak MB',
      `${rival} s`,
      `${rival}/first`,
      `${rival}/later`,
    ],
    [
      ...duels.map(({ config, workload }, index) => [config, workload, ...cellsOf(rows[index])]),
      ['', 'geometric mean', ...cellsOf(mean)],
    ],
  );
}
