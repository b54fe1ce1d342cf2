import { groupBy } from '../base/group-by.ts';
import type { ScreenMean, ScreenReport, ScreenRow } from '../study/score/screening.ts';
import { type Column, decimal, formatCsv, text } from './csv.ts';
import { formatTable } from './table.ts';

const SCORE_HEADER = ['demand MPKI', 'reduction', 'gap closed', 'verdict', 'estimated speedup'];

export function percent(share: number | null): string {
  return share === null ? '-' : `${(100 * share).toFixed(1)}%`;
}

function scoreCells(row: ScreenMean): string[] {
  return [
    row.demandMpki.toFixed(3),
    percent(row.mpkiReduction),
    percent(row.gapClosed),
    row.verdict,
    row.estimatedSpeedup?.toFixed(4) ?? '-',
  ];
}

/** A table for each config. */
export function formatScreening({ rows, means }: ScreenReport): string {
  const byConfig = [...groupBy(rows, ({ config }) => config)];
  return byConfig
    .map(([config, own]) => {
      const tables = formatConfig(
        own,
        means.filter((mean) => mean.config === config),
      );
      return byConfig.length > 1 ? `${config}\n${tables}` : tables;
    })
    .join('\n\n');
}

/** A row for each workload and policy; with several workloads, the means follow from best to worst. */
function formatConfig(rows: readonly ScreenRow[], means: readonly ScreenMean[]): string {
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

export function screeningCsv({ rows }: ScreenReport): string {
  const columns: Column<ScreenRow>[] = [
    ['config', (row) => text(row.config)],
    ['workload', (row) => text(row.workload)],
    ['policy', (row) => text(row.policy)],
    ['demands', (row) => row.demands],
    ['demand_misses', (row) => row.demandMisses],
    ['demand_mpki', (row) => decimal(row.demandMpki)],
    ['mpki_reduction', (row) => decimal(row.mpkiReduction ?? undefined)],
    ['gap_closed', (row) => decimal(row.gapClosed ?? undefined)],
    ['storage_bits', (row) => row.bits ?? ''],
    ['verdict', (row) => row.verdict],
    ['estimated_speedup', (row) => decimal(row.estimatedSpeedup ?? undefined)],
    ['estimated_ipc', (row) => decimal(row.estimatedIpc ?? undefined)],
    ['estimated_weighted_speedup', (row) => decimal(row.estimatedWeightedSpeedup ?? undefined)],
  ];
  return formatCsv(columns, rows);
}
