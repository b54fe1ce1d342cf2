import type { CacheKeys } from './file.ts';
import { type CacheSpec, type PrefetcherName, type PrivateCacheName, REQUEST_TYPES } from './machine.ts';
import { bytesOf, listedTypes, moduleName, periodOf } from './values.ts';

export type CacheName = PrivateCacheName | 'LLC';

interface CacheDefaults {
  /** For each core that uses the cache. */
  readonly sets: number;
  readonly ways: number;
  readonly blockBytes: number;
  readonly channelQueues: number;
  readonly ownPqSize: number;
  readonly mshrSize?: number;
  readonly virtualPrefetch?: boolean;
}

const DEFAULTS: Readonly<Record<CacheName, CacheDefaults>> = {
  L1I: { sets: 64, ways: 8, blockBytes: 64, channelQueues: 32, ownPqSize: 32, virtualPrefetch: true },
  L1D: { sets: 128, ways: 12, blockBytes: 64, channelQueues: 32, ownPqSize: 8 },
  L2C: { sets: 1024, ways: 8, blockBytes: 64, channelQueues: 16, ownPqSize: 16 },
  LLC: { sets: 2048, ways: 16, blockBytes: 64, channelQueues: 32, ownPqSize: 32 },
  ITLB: { sets: 16, ways: 4, blockBytes: 4096, channelQueues: 16, ownPqSize: 0, virtualPrefetch: true },
  DTLB: { sets: 16, ways: 4, blockBytes: 4096, channelQueues: 16, ownPqSize: 0, mshrSize: 8 },
  STLB: { sets: 256, ways: 12, blockBytes: 4096, channelQueues: 16, ownPqSize: 0 },
};

/** `upperPeriod` is that of the fastest part that sends it misses; `cores` is how many use it. */
export function resolveCache(name: CacheName, keys: CacheKeys = {}, upperPeriod: number, cores = 1): CacheSpec {
  const defaults = DEFAULTS[name];
  const ways = power(keys.log2_ways) ?? keys.ways ?? defaults.ways;
  const sets = roundUpToPower(wantedSets(keys, ways * defaults.blockBytes) ?? defaults.sets * cores);
  const latency = Math.max(2, keys.latency ?? Math.round(0.416 * (sets * ways) ** 0.343));
  const fillLatency = keys.fill_latency ?? Math.ceil(latency / 2);
  const maxTagCheck = Math.max(1, keys.max_tag_check ?? keys.max_read ?? Math.floor(sets / 512));
  const maxFill = keys.max_fill ?? keys.max_write ?? maxTagCheck;
  const activating = listedTypes(keys.prefetch_activate ?? 'LOAD,PREFETCH');
  return {
    period: keys.frequency === undefined ? upperPeriod : periodOf(keys.frequency),
    sets,
    ways,
    hitLatency: keys.hit_latency ?? latency - fillLatency,
    fillLatency,
    maxTagCheck,
    maxFill,
    mshrSize: Math.max(1, keys.mshr_size ?? defaults.mshrSize ?? Math.floor((sets * fillLatency * maxFill) / 16)),
    rqSize: keys.rq_size ?? defaults.channelQueues,
    wqSize: keys.wq_size ?? defaults.channelQueues,
    pqSize: keys.pq_size ?? defaults.channelQueues,
    ownPqSize: keys.pq_size ?? defaults.ownPqSize,
    prefetcher: moduleName(keys.prefetcher ?? 'no') as PrefetcherName,
    prefetchActivate: REQUEST_TYPES.filter((type) => activating.includes(type)),
    prefetchAsLoad: Boolean(keys.prefetch_as_load),
    virtualPrefetch: Boolean(keys.virtual_prefetch ?? defaults.virtualPrefetch),
  };
}

function wantedSets(keys: CacheKeys, setBytes: number): number | undefined {
  const size = power(keys.log2_size) ?? keys.size;
  return power(keys.log2_sets) ?? keys.sets ?? (size === undefined ? undefined : Math.floor(bytesOf(size) / setBytes));
}

function power(exponent: number | undefined): number | undefined {
  return exponent === undefined ? undefined : 2 ** exponent;
}

function roundUpToPower(count: number): number {
  return 2 ** Math.ceil(Math.log2(count));
}
