import { digestOf } from '../../../base/hash.ts';
import type { Config } from '../../../policy/config.ts';
import { kitConfig } from './kit-configs.ts';

const CACHE_KEYS = 'sets ways latency readsPerCycle readQueue writeQueue prefetchQueue mshrs';

/** The keys of the first release, by section. Never add to them. */
const FIRST_KEYS: Readonly<Record<string, string>> = {
  '': 'name kitNumber cores core itlb dtlb stlb l1i l1d l2 llc prefetchers dram budgetBitsPerCore holdWarmCores',
  core:
    'rob loadQueue storeQueue dispatchWindow fetchWidth executeWidth loadWidth retireWidth dispatchLatency ' +
    'executeLatency pageWalkLatency',
  ...Object.fromEntries(['itlb', 'dtlb', 'stlb', 'l1i', 'l1d', 'l2', 'llc'].map((cache) => [cache, CACHE_KEYS])),
  prefetchers: 'l1d l2',
  dram:
    'readQueue writeQueue writeHighWatermark writeLowWatermark rowHitLatency rowMissLatency turnaroundLatency ' +
    'busCycles',
};

/** Sorted entries, less any key that a later release added and that has its default. */
export function keyedValues(values: unknown, defaults: unknown, section = ''): unknown {
  if (typeof values !== 'object' || values === null) return values;
  const firstKeys = FIRST_KEYS[section]?.split(' ') ?? [];
  const defaultOf = (key: string): unknown => (defaults as Record<string, unknown> | undefined)?.[key];
  return Object.entries(values)
    .filter(([key, value]) => firstKeys.includes(key) || JSON.stringify(value) !== JSON.stringify(defaultOf(key)))
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, value]) => [key, keyedValues(value, defaultOf(key), section ? `${section}.${key}` : key)]);
}

const digests = new WeakMap<Config, string>();

/** Equal for configs with the same values, whatever their names and the order of their keys. */
export function configDigest(config: Config): string {
  const digest = digests.get(config) ?? digestOf(keyedValues({ ...config, name: '' }, kitConfig('config1')));
  digests.set(config, digest);
  return digest;
}
