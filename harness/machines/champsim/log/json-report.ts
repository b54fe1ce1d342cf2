import { REQUEST_TYPES } from '../config/machine.ts';
import {
  BRANCH_KINDS,
  type CacheCounts,
  type ChampSimResult,
  type CoreCounts,
  type DramChannelCounts,
} from '../result.ts';
import { demandInstalls, namedCaches, sum } from './counts.ts';

const ROB_OCCUPANCY = 'Avg ROB occupancy at mispredict';
const MISS_LATENCY = 'miss latency';
const CONGESTION = 'AVG DBUS CONGESTED CYCLE';
/** ChampSim writes a mean with a point, even a whole one, so a typed reader sees a float. */
const WHOLE_MEAN = new RegExp(`[{,]"(?:${ROB_OCCUPANCY}|${MISS_LATENCY}|${CONGESTION})":\\d+(?=[,}])`, 'g');

/** ChampSim's JSON report: one line, its keys sorted. A mean of nothing is null. */
export function jsonReport(result: ChampSimResult, traces: readonly string[]): string {
  const statistics = (cores: readonly CoreCounts[]): object => ({
    cores: cores.map(coreJson).reverse(),
    DRAM: result.dram.map(dramJson),
    ...Object.fromEntries(namedCaches(result).map(([name, counts]) => [name, cacheJson(counts)])),
  });
  const phase = { name: 'Simulation', traces, roi: statistics(result.cores), sim: statistics(result.totals) };
  return JSON.stringify([phase], withSortedKeys).replace(WHOLE_MEAN, '$&.0');
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function coreJson({ instructions, cycles, mispredictions, robLengthSum }: CoreCounts): object {
  return {
    instructions,
    cycles,
    [ROB_OCCUPANCY]: robLengthSum / sum(Object.values(mispredictions)),
    mispredict: Object.fromEntries(BRANCH_KINDS.map((kind) => [`BRANCH_${kind}`, mispredictions[kind]])),
  };
}

function cacheJson({ byCore, prefetches, missLatencySum }: CacheCounts): object {
  const byType = REQUEST_TYPES.map((type) => [
    type,
    {
      hit: byCore.map((counts) => counts[type].hits),
      miss: byCore.map((counts) => counts[type].misses),
      mshr_merge: byCore.map((counts) => counts[type].merges),
    },
  ]);
  return {
    ...Object.fromEntries(byType),
    [MISS_LATENCY]: missLatencySum / sum(byCore.map(demandInstalls)),
    'prefetch requested': prefetches.requested,
    'prefetch issued': prefetches.issued,
    'useful prefetch': prefetches.useful,
    'useless prefetch': prefetches.useless,
  };
}

function dramJson(counts: DramChannelCounts): object {
  return {
    'RQ ROW_BUFFER_HIT': counts.readRowHits,
    'RQ ROW_BUFFER_MISS': counts.readRowMisses,
    'WQ ROW_BUFFER_HIT': counts.writeRowHits,
    'WQ ROW_BUFFER_MISS': counts.writeRowMisses,
    [CONGESTION]: counts.congestedBeats / counts.congestions,
    'REFRESHES ISSUED': counts.refreshes,
  };
}
