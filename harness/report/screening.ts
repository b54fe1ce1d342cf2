import type { MissScores, ScreenedPolicy, ScreenReport, ScreenRow } from '../study/score/screening.ts';
import { type Column, decimal, formatCsv, text } from './csv.ts';
import { formatTable } from './table.ts';

const SCORE_HEADER = ['demand MPKI', 'reduction', 'gap closed', 'verdict'];

export function percent(share: number | null): string {
  return share === null ? '-' : `${(100 * share).toFixed(1)}%`;
}

function scoreCells(row: ScreenedPolicy & MissScores): string[] {
  return [row.demandMpki.toFixed(3), percent(row.mpkiReduction), percent(row.gapClosed), row.verdict];
}

/** A row for each workload and policy; with several workloads, the means follow from best to worst. */
export function formatScreening({ rows, means }: ScreenReport): string {
  const table = formatTable(
    ['workload', 'policy', 'miss rate', ...SCORE_HEADER],
    rows.map((row) => {
      const missRate = row.demands > 0 ? row.demandMisses / row.demands : null;
      return [row.workload, row.policy, percent(missRate), ...scoreCells(row)];
    }),
  );
  const workloads = new Set(rows.map(({ workload }) => workload)).size;
  if (workloads === 1) return table;
  const ranking = formatTable(
    [`mean of ${workloads} workloads`, ...SCORE_HEADER],
    means.toSorted((a, b) => a.demandMpki - b.demandMpki).map((row) => [row.policy, ...scoreCells(row)]),
  );
  return `${table}\n\n${ranking}`;
}

export function screeningCsv({ config, rows }: ScreenReport): string {
  const columns: Column<ScreenRow>[] = [
    ['config', () => text(config)],
    ['workload', (row) => text(row.workload)],
    ['policy', (row) => text(row.policy)],
    ['demands', (row) => row.demands],
    ['demand_misses', (row) => row.demandMisses],
    ['demand_mpki', (row) => decimal(row.demandMpki)],
    ['mpki_reduction', (row) => decimal(row.mpkiReduction ?? undefined)],
    ['gap_closed', (row) => decimal(row.gapClosed ?? undefined)],
    ['storage_bits', (row) => row.bits ?? ''],
    ['verdict', (row) => row.verdict],
  ];
  return formatCsv(columns, rows);
}
