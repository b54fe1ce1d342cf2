import type { BuiltPolicy } from '../../llc/build.ts';
import { ManagedCache, type ManagedCacheHooks } from '../../llc/managed-cache.ts';
import { ACCESS_TYPE_NAMES, type AccessType } from '../../policy/access.ts';
import type { Diagnostics, LlcCounts } from '../result.ts';
import type { SharedPart } from './shared-part.ts';

const COUNTS_PER_CORE = ACCESS_TYPE_NAMES.length;

/** It answers with a number, which crosses into the engine sooner than a boolean. */
type Show<Answer = number> = (
  address: number,
  core: number,
  type: AccessType,
  pcLow: number,
  pcHigh: number,
  history: number,
) => Answer;

/** The LLC's contents: it puts the engine's requests to the policy's cache, and counts how they fare. */
export interface LlcLines {
  /** What `engine/shared/contents.ts` declares. */
  readonly contents: { lookUp: Show; install: Show; followStream(address: number): void };
  readonly followsStreams: boolean;
  zeroCounts(): void;
  countsOf(core: number): LlcCounts;
  diagnosticsOf(core: number): Omit<Diagnostics, 'start'>;
}

export interface LlcLinesParts {
  readonly cores: number;
  readonly policy: BuiltPolicy;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** It is built after these lines, which it imports. */
  shared(): SharedPart;
}

export function createLlcLines({ cores, policy, onAccess, shared }: LlcLinesParts): LlcLines {
  const cache = new ManagedCache(policy, { onAccess, onWriteback: (line) => shared().writeToDram(line) });
  const hits = new Float64Array(cores * COUNTS_PER_CORE);
  const misses = new Float64Array(cores * COUNTS_PER_CORE);
  let startOccupancy = 0;

  const present: Show<void> = (address, core, type, pcLow, pcHigh, history) => {
    const { request } = cache;
    request.address = address;
    request.core = core;
    request.type = type;
    request.pcLow = pcLow >>> 0;
    request.pcHigh = pcHigh >>> 0;
    request.history = history;
  };

  const lookUp: Show = (address, core, type, pcLow, pcHigh, history) => {
    present(address, core, type, pcLow, pcHigh, history);
    if (!cache.lookup()) return 0;
    hits[core * COUNTS_PER_CORE + type]++;
    return 1;
  };

  const install: Show = (address, core, type, pcLow, pcHigh, history) => {
    present(address, core, type, pcLow, pcHigh, history);
    if (!cache.install(shared().dramHasWriteRoom() === 1)) return -1;
    misses[core * COUNTS_PER_CORE + type]++;
    return cache.way;
  };

  function followStream(address: number): void {
    cache.request.address = address;
    for (const wanted of cache.observeDemand()) shared().prefetchInPage(wanted);
  }

  return {
    contents: { lookUp, install, followStream },
    followsStreams: cache.hasPrefetcher,
    zeroCounts() {
      hits.fill(0);
      misses.fill(0);
      cache.turnover.zero();
      startOccupancy = cache.occupancy();
    },
    diagnosticsOf: (core) => ({
      turnover: cache.turnover.countsOf(core),
      occupancy: { atStart: startOccupancy, atEnd: cache.occupancy() },
    }),
    countsOf(core) {
      const counts = ACCESS_TYPE_NAMES.map((name, type) => {
        const counter = core * COUNTS_PER_CORE + type;
        return [name, { hits: hits[counter], misses: misses[counter] }];
      });
      return Object.fromEntries(counts);
    },
  };
}
