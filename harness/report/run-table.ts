import { ACCESS_TYPE_NAMES } from '../policy/access.ts';
import type { RunResult } from '../simulate/result.ts';
import { formatTable } from './table.ts';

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
  const counters = Object.entries(result.statistics);
  return [cores, llc, ...(counters.length > 0 ? [formatTable(['statistic', 'count'], counters)] : [])].join('\n\n');
}
