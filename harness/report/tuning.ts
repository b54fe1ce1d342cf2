import { join } from 'node:path';
import type { TunedCandidate, TuningReport } from '../study/score/tuning.ts';
import { type Column, decimal, formatCsv, text } from './csv.ts';
import { writeScatterFigure } from './render.ts';
import { formatTable } from './table.ts';
import { writeOutput } from './write-output.ts';

const BITS_PER_KIB = 8192;

const COLUMNS: readonly Column<TunedCandidate>[] = [
  ['policy', ({ spec }) => text(spec)],
  ['state', ({ state }) => state],
  ['storage_bits_per_core', ({ bitsPerCore }) => bitsPerCore ?? ''],
  ['workloads', ({ workloads }) => workloads],
  ['estimated_score', ({ estimatedScore }) => decimal(estimatedScore ?? undefined)],
  ['score', ({ score }) => decimal(score ?? undefined)],
  ['held_out_score', ({ heldOutScore }) => decimal(heldOutScore ?? undefined)],
  ['cause', ({ cause }) => text(cause ?? '')],
];

/** Writes `tuning.csv` and the plot of score against storage. */
export async function writeTuning(
  folder: string,
  { candidates, winner, budgetBitsPerCore }: TuningReport,
): Promise<void> {
  await writeOutput(join(folder, 'tuning.csv'), formatCsv(COLUMNS, candidates));
  const pointsOf = (
    rows: readonly TunedCandidate[],
    key: 'score' | 'estimatedScore' | 'heldOutScore',
  ): { x: number; y: number }[] =>
    rows.flatMap((row) => (row[key] === null ? [] : { x: (row.bitsPerCore ?? Infinity) / BITS_PER_KIB, y: row[key] }));
  await writeScatterFigure(join(folder, 'figures', 'score-storage'), {
    title: 'Score against storage',
    xLabel: 'Storage (KiB a core)',
    yLabel: 'Score over LRU',
    base: 1,
    limit: { x: budgetBitsPerCore / BITS_PER_KIB, label: 'budget' },
    series: [
      { name: 'winner', points: pointsOf([winner], 'score') },
      {
        name: 'exact',
        points: pointsOf(
          candidates.filter(({ spec }) => spec !== winner.spec),
          'score',
        ),
      },
      { name: 'held out', points: pointsOf(candidates, 'heldOutScore') },
      { name: 'estimated', points: pointsOf(candidates, 'estimatedScore'), isBackground: true },
    ],
  });
}

/** As a shell would need it. */
function quoted(word: string): string {
  return /^[\w./:=,+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** What became of the candidates, and the confirmed ones, best first. The last line is the text to use. */
export function formatTuning({ candidates, winner, heldOutPrograms }: TuningReport, out: string): string {
  const confirmed = candidates
    .filter(({ state }) => state === 'confirmed')
    .sort((a, b) => Number(b.score) - Number(a.score));
  const table = formatTable(
    ['policy', 'KiB a core', 'estimated', 'exact', 'held out'],
    confirmed.map((row) => [
      row === candidates[0] ? `${row.spec} (the start)` : row.spec,
      row.bitsPerCore === null ? '-' : (row.bitsPerCore / BITS_PER_KIB).toFixed(2),
      ...[row.estimatedScore, row.score, row.heldOutScore].map((score) => score?.toFixed(4) ?? '-'),
    ]),
  );
  const states = [...new Set(candidates.map(({ state }) => state))];
  const fates = states.map((state) => `${candidates.filter((row) => row.state === state).length} ${state}`);
  return [
    table,
    '',
    `Candidates: ${fates.join(', ')}. Results are in ${out}`,
    ...(heldOutPrograms.length > 0 ? [`Held out: ${heldOutPrograms.join(', ')}`] : []),
    `The best is ${winner.verdict}. Use:`,
    `-p ${quoted(winner.spec)}`,
  ].join('\n');
}
