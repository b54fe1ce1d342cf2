import type { Config } from '../../../policy/config.ts';

const CACHES = ['itlb', 'dtlb', 'stlb', 'l1i', 'l1d', 'l2', 'llc'] as const;
const MAX_LLC_LINES = 2 ** 24;
const MAX_PRIVATE_LINES = 2 ** 20;

/** The sizes that cannot work and that a schema cannot express, a sentence each. */
export function sizeFaults(config: Config): string[] {
  return [...CACHES.flatMap((name) => geometryFaults(config, name)), ...orderFaults(config)];
}

function geometryFaults(config: Config, name: (typeof CACHES)[number]): string[] {
  const { sets, ways } = config[name];
  const maxLines = name === 'llc' ? MAX_LLC_LINES : MAX_PRIVATE_LINES;
  const below = 2 ** Math.floor(Math.log2(sets));
  if (sets !== below)
    return [`"${name}.sets" is ${sets}, but must be a power of two, such as ${below} or ${2 * below}.`];
  if (sets * ways <= maxLines) return [];
  return [`"${name}.sets" x "${name}.ways" is ${sets * ways} lines, but must be at most ${maxLines}.`];
}

function orderFaults({ itlb, dtlb, stlb, l1i, l1d, l2, llc, dram }: Config): string[] {
  const atLeast = (key: string, value: number, bound: string, least: number): string[] =>
    value >= least ? [] : [`"${key}" is ${value}, but must be at least ${bound}, which is ${least}.`];
  return [
    // A read queue needs room for every miss that the level above can have outstanding.
    ...atLeast('stlb.readQueue', stlb.readQueue, '"itlb.mshrs" + "dtlb.mshrs"', itlb.mshrs + dtlb.mshrs),
    ...atLeast('l2.readQueue', l2.readQueue, '"l1i.mshrs" + "l1d.mshrs"', l1i.mshrs + l1d.mshrs),
    ...atLeast('llc.readQueue', llc.readQueue, '"l2.mshrs"', l2.mshrs),
    ...atLeast('dram.readQueue', dram.readQueue, '"llc.mshrs"', llc.mshrs),
    ...atLeast('dram.writeQueue', dram.writeQueue, '"dram.writeHighWatermark"', dram.writeHighWatermark),
    ...atLeast('dram.writeHighWatermark', dram.writeHighWatermark, '"dram.writeLowWatermark"', dram.writeLowWatermark),
    ...atLeast('dram.rowMissLatency', dram.rowMissLatency, '"dram.rowHitLatency"', dram.rowHitLatency),
  ];
}
