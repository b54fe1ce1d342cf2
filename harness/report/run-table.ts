import { ACCESS_TYPE_NAMES } from '../policy/access.ts';
import type { IntervalResult } from '../simulate/intervals.ts';
import type { CoreResult, RunResult } from '../simulate/result.ts';
import { percent } from './screening.ts';
import { formatTable } from './table.ts';

const DIAGNOSTIC_HEADER = ['from instruction', 'from cycle', 'bypasses', 'evictions', 'dead', 'LLC full'];

function diagnosticCells({ start, turnover, occupancy }: CoreResult): (string | number)[] {
  const counts = [start?.instructions, start?.cycle, turnover?.bypasses, turnover?.evictions, turnover?.deadEvictions];
  return [...counts.map((count) => count ?? '-'), percent(occupancy?.atEnd ?? null)];
}

export function formatIntervals(intervals: readonly IntervalResult[]): string {
  return formatTable(
    ['core', 'interval', 'IPC', 'demand MPKI', ...DIAGNOSTIC_HEADER],
    intervals.map((row) => [
      row.core,
      row.interval,
      row.ipc.toFixed(4),
      row.demandMpki.toFixed(3),
      ...diagnosticCells(row),
    ]),
  );
}

/** A row for each core, and then the policy's own counters, if it has any. */
export function formatRun(result: RunResult, traceNames: readonly string[]): string {
  const cores = formatTable(
    ['core', 'trace', 'instructions', 'cycles', 'IPC', 'demand MPKI', 'wraps'],
    result.cores.map((core, id) => [
      id,
      traceNames[id],
      core.instructions,
      core.cycles,
      core.ipc.toFixed(4),
      core.demandMpki.toFixed(3),
      core.wraps,
    ]),
  );
  const types = [...ACCESS_TYPE_NAMES, ...(result.cores[0].llc.translation ? (['translation'] as const) : [])];
  const llc = formatTable(
    ['core', 'LLC', ...types],
    result.cores.flatMap((core, id) =>
      (['hits', 'misses'] as const).map((outcome) => [
        id,
        outcome,
        ...types.map((type) => core.llc[type]?.[outcome] ?? ''),
      ]),
    ),
  );
  const diagnostics = formatTable(
    ['core', ...DIAGNOSTIC_HEADER],
    result.cores.map((core, id) => [id, ...diagnosticCells(core)]),
  );
  const counters = Object.entries(result.statistics);
  const statistics = counters.length > 0 ? [formatTable(['statistic', 'count'], counters)] : [];
  return [cores, llc, diagnostics, ...statistics].join('\n\n');
}
