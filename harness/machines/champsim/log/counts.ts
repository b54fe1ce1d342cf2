// The sums and the order of parts that the plain and the JSON report share.
import { PRIVATE_CACHES, REQUEST_TYPES } from '../config/machine.ts';
import type { CacheCounts, ChampSimResult, CountsByType, RequestCounts } from '../result.ts';

export function sum(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}

export function overTypes(counts: CountsByType, key: keyof RequestCounts): number {
  return sum(REQUEST_TYPES.map((type) => counts[type][key]));
}

/** The installs that miss latency is averaged over. */
export function demandInstalls(counts: CountsByType): number {
  return overTypes(counts, 'installs') - counts.PREFETCH.installs;
}

/** Each item with its core's number, in ChampSim's order. */
export function highestFirst<T>(items: readonly T[]): [number, T][] {
  return [...items.entries()].reverse();
}

export function namedCaches({ caches, llc }: ChampSimResult): [string, CacheCounts][] {
  const ofCores = highestFirst(caches).flatMap(([core, own]) =>
    PRIVATE_CACHES.map((name): [string, CacheCounts] => [`cpu${core}_${name}`, own[name]]),
  );
  return [...ofCores, ['LLC', llc]];
}
