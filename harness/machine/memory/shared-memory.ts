import type { Config } from '../../config/config.ts';
import type { Clock } from '../clock.ts';
import type { ModuleLoader } from '../module-loader.ts';
import type * as caches from './cache.ts';
import type * as drams from './dram.ts';
import { Frames } from './frames.ts';
import { LlcLines, type LlcLinesParts } from './llc-lines.ts';
import { Mshrs } from './mshrs.ts';
import type { LowerLevel, Ticking } from './ports.ts';
import { Requests, Wanted } from './requests.ts';
import { StrideTable } from './stride-prefetcher.ts';

/** What all cores share. */
export interface SharedMemory {
  readonly requests: Requests;
  readonly frames: Frames;
  readonly strides: StrideTable;
  readonly llc: LowerLevel & Ticking;
  readonly llcLines: LlcLines;
  readonly dram: drams.Dram;
  /** Each core adds its L2's, in core order. */
  readonly l2Mshrs: Mshrs[];
}

/** More than one core can have in flight: two laps of instructions, its operands, and every queue and MSHR twice over. */
export function requestsPerCore({ core, itlb, dtlb, stlb, l1i, l1d, l2, llc }: Config): number {
  const slots = [itlb, dtlb, stlb, l1i, l1d, l2, llc].map(
    (cache) => cache.readQueue + cache.writeQueue + cache.prefetchQueue + cache.mshrs,
  );
  return 2 * core.rob + core.loadQueue + core.storeQueue + 2 * slots.reduce((sum, count) => sum + count);
}

export async function createSharedMemory(
  config: Config,
  clock: Clock,
  load: ModuleLoader,
  { policy, onAccess }: Pick<LlcLinesParts, 'policy' | 'onAccess'>,
): Promise<SharedMemory> {
  const { cores } = config;
  const { createCache } = await load<typeof caches>('memory/cache');
  const { createDram } = await load<typeof drams>('memory/dram');
  const requests = new Requests(cores * requestsPerCore(config));
  const frames = new Frames();
  const l2Mshrs: Mshrs[] = [];
  const alarm = clock.alarm();
  const mshrs = new Mshrs(clock, config.llc, (cycle) => alarm.ringBy(cycle));
  const dram = createDram({ config: config.dram, clock, requests, frames, llc: mshrs });
  const llcLines = new LlcLines({ cores, requests, frames, dram, policy, onAccess });
  const { readQueue, writeQueue, prefetchQueue } = config.llc;
  const cache = createCache({
    role: 'llc',
    config: {
      ...config.llc,
      readQueue: cores * readQueue,
      writeQueue: cores * writeQueue,
      prefetchQueue: cores * prefetchQueue,
    },
    clock,
    requests,
    mshrs,
    lines: llcLines,
    below: dram,
    above: l2Mshrs,
    prefetcher: llcLines.prefetcher,
    answer(request) {
      if (requests.wanted[request] !== Wanted.ByLlcOnly)
        l2Mshrs[requests.core[request]].markReturned(requests.key[request]);
      requests.release(request);
    },
  });
  const tick = (): void => {
    alarm.at = cache.tick();
  };
  const llc = { ...cache, alarm, tick };
  return { requests, frames, strides: new StrideTable(), llc, llcLines, dram, l2Mshrs };
}
