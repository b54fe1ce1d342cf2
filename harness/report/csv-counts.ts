// The columns of a core's counts, which runs.csv and a run's intervals share.
import { ACCESS_TYPE_NAMES } from '../policy/access.ts';
import type { IntervalResult } from '../simulate/intervals.ts';
import type { CoreResult } from '../simulate/result.ts';
import { type Column, decimal, formatCsv } from './csv.ts';

export const COUNT_COLUMNS: Column<CoreResult>[] = [
  ['instructions', (row) => row.instructions],
  ['cycles', (row) => row.cycles],
  ['ipc', (row) => decimal(row.ipc)],
  ...ACCESS_TYPE_NAMES.flatMap((type): Column<CoreResult>[] => [
    [`llc_${type}_hits`, (row) => row.llc[type].hits],
    [`llc_${type}_misses`, (row) => row.llc[type].misses],
  ]),
  ['demand_mpki', (row) => decimal(row.demandMpki)],
  ['wraps', (row) => row.wraps],
];

/** A run may lack these: its machine has no page walks at the LLC, or release 0.1.0 stored it. */
export const OPTIONAL_COLUMNS: Column<CoreResult>[] = [
  ['llc_translation_hits', (row) => row.llc.translation?.hits ?? ''],
  ['llc_translation_misses', (row) => row.llc.translation?.misses ?? ''],
  ['llc_bypasses', (row) => row.turnover?.bypasses ?? ''],
  ['llc_evictions', (row) => row.turnover?.evictions ?? ''],
  ['llc_dead_evictions', (row) => row.turnover?.deadEvictions ?? ''],
  ['llc_occupancy_at_start', (row) => decimal(row.occupancy?.atStart)],
  ['llc_occupancy_at_end', (row) => decimal(row.occupancy?.atEnd)],
  ['start_instruction', (row) => row.start?.instructions ?? ''],
  ['start_cycle', (row) => row.start?.cycle ?? ''],
];

export function intervalsCsv(intervals: readonly IntervalResult[]): string {
  const place: Column<IntervalResult>[] = [
    ['core', (row) => row.core],
    ['interval', (row) => row.interval],
  ];
  return formatCsv([...place, ...COUNT_COLUMNS, ...OPTIONAL_COLUMNS], intervals);
}
