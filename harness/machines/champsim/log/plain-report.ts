import { toSignificant } from '../../significant-digits.ts';
import { REQUEST_TYPES } from '../config/machine.ts';
import {
  BRANCH_KINDS,
  type CacheCounts,
  type ChampSimResult,
  type CoreCounts,
  type DramChannelCounts,
} from '../result.ts';
import { demandInstalls, highestFirst, namedCaches, overTypes, sum } from './counts.ts';

const RATIO_DIGITS = 4;

/** What ChampSim prints once a run is over. */
export function plainReport(result: ChampSimResult, traces: readonly string[]): string[] {
  const statistics = (title: string, cores: readonly CoreCounts[]): string[] => [
    ...['', title],
    ...highestFirst(cores).flatMap(([core, counts]) => ['', ...coreLines(core, counts), '']),
    ...namedCaches(result).flatMap(([name, counts]) => cacheLines(name, counts)),
  ];
  return [
    ...['', 'ChampSim completed all CPUs', '', '=== Simulation ==='],
    ...traces.map((trace, core) => `CPU ${core} runs ${trace}`),
    ...(traces.length > 1 ? statistics('Total Simulation Statistics (not including warmup)', result.totals) : []),
    ...statistics('Region of Interest Statistics', result.cores),
    ...['', 'DRAM Statistics'],
    ...result.dram.flatMap((counts, channel) => ['', ...dramLines(channel, counts)]),
  ];
}

export function ratio(dividend: number, divisor: number): string {
  return divisor === 0 ? '-' : toSignificant(dividend / divisor, RATIO_DIGITS);
}

function column(count: number): string {
  return String(count).padStart(10);
}

function coreLines(core: number, counts: CoreCounts): string[] {
  const { instructions, cycles, mispredictions } = counts;
  const branches = sum(Object.values(counts.branches));
  const wrong = sum(Object.values(mispredictions));
  return [
    `CPU ${core} cumulative IPC: ${ratio(instructions, cycles)} instructions: ${instructions} cycles: ${cycles}`,
    `CPU ${core} Branch Prediction Accuracy: ${ratio(100 * (branches - wrong), branches)}% ` +
      `MPKI: ${ratio(1000 * wrong, instructions)} Average ROB Occupancy at Mispredict: ${ratio(counts.robLengthSum, wrong)}`,
    'Branch type MPKI',
    ...BRANCH_KINDS.map((kind) => `BRANCH_${kind}: ${ratio(1000 * mispredictions[kind], instructions)}`),
  ];
}

function cacheLines(name: string, { byCore, prefetches, missLatencySum }: CacheCounts): string[] {
  const { requested, issued, useful, useless } = prefetches;
  return byCore.flatMap((counts, core) => {
    const [hits, misses, merges, installs] = (['hits', 'misses', 'merges', 'installs'] as const).map((key) =>
      overTypes(counts, key),
    );
    if (hits + misses + installs === 0) return [];
    const rows = [
      ['TOTAL', { hits, misses, merges }] as const,
      ...REQUEST_TYPES.map((type) => [type, counts[type]] as const),
    ];
    return [
      ...rows.map(
        ([type, row]) =>
          `${type.padEnd(12)} ACCESS: ${column(row.hits + row.misses)} HIT: ${column(row.hits)} ` +
          `MISS: ${column(row.misses)} MSHR_MERGE: ${column(row.merges)}`,
      ),
      `PREFETCH REQUESTED: ${column(requested)} ISSUED: ${column(issued)} USEFUL: ${column(useful)} USELESS: ${column(useless)}`,
      // The whole cache's sum over one core's installs, as in ChampSim.
      `AVERAGE MISS LATENCY: ${ratio(missLatencySum, demandInstalls(counts))} cycles`,
    ].map((line) => `cpu${core}->${name} ${line}`);
  });
}

function dramLines(channel: number, counts: DramChannelCounts): string[] {
  return [
    `Channel ${channel} RQ ROW_BUFFER_HIT: ${column(counts.readRowHits)}`,
    `  ROW_BUFFER_MISS: ${column(counts.readRowMisses)}`,
    `  AVG DBUS CONGESTED CYCLE: ${ratio(counts.congestedBeats, counts.congestions)}`,
    `Channel ${channel} WQ ROW_BUFFER_HIT: ${column(counts.writeRowHits)}`,
    `  ROW_BUFFER_MISS: ${column(counts.writeRowMisses)}`,
    `  FULL: ${column(counts.writeQueueFull)}`,
    `Channel ${channel} REFRESHES ISSUED: ${counts.refreshes > 0 ? column(counts.refreshes) : '-'}`,
  ];
}
