import { digestOf } from '../../../base/hash.ts';
import type { CacheConfig, Config } from '../../../policy/config.ts';
import type { MergedFile } from './file.ts';
import type { CacheSpec, ChampSimMachine, Simulator } from './machine.ts';
import { resolveMachine } from './resolve.ts';

/** CRC-2's, since ChampSim has none: 32 KiB. */
const BUDGET_BITS_PER_CORE = 262_144;
const PAGE_WALK_READS = 2;

/** A `Config` for ChampSim's machine. Only `champsim.machine` decides a run; the other values are the nearest to it. */
export interface ChampSimConfig extends Config {
  readonly simulator: Simulator;
  readonly champsim: {
    readonly machine: ChampSimMachine;
    /** What it was resolved from. */
    readonly file: MergedFile;
  };
}

export function isChampSimConfig(config: Config): config is ChampSimConfig {
  return config.simulator !== undefined;
}

const digests = new WeakMap<ChampSimConfig, string>();

/** The budget is in it because a policy may size itself by that. */
export function configDigest(config: ChampSimConfig): string {
  const digest = digests.get(config) ?? digestOf(['champsim', config.champsim.machine, config.budgetBitsPerCore]);
  digests.set(config, digest);
  return digest;
}

/** One file in ChampSim's format, which gives the same config back. */
export function configToJson({ name, simulator, budgetBitsPerCore, champsim }: ChampSimConfig): MergedFile {
  return { ...champsim.file, name, simulator, budgetBitsPerCore };
}

/** Core 0 stands for every core in the values that policies read. */
export function champSimConfig(name: string, file: MergedFile): ChampSimConfig {
  const machine = resolveMachine(file);
  const { cores, llc, dram } = machine;
  const [core] = cores;
  const { L1I, L1D, L2C, ITLB, DTLB, STLB } = core.caches;
  const cycles = (time: number): number => Math.round(time / core.period);
  const prefetches = L1D.prefetcher !== 'no' || L2C.prefetcher !== 'no';
  return {
    name,
    simulator: machine.simulator,
    kitNumber: (cores.length > 1 ? 3 : 1) + Number(prefetches),
    cores: cores.length,
    core: {
      rob: core.robSize,
      loadQueue: core.lqSize,
      storeQueue: core.sqSize,
      dispatchWindow: core.schedulerSize,
      fetchWidth: core.fetchWidth,
      executeWidth: core.executeWidth,
      loadWidth: core.lqWidth,
      retireWidth: core.retireWidth,
      dispatchLatency: core.decodeLatency + core.dispatchLatency + core.scheduleLatency,
      executeLatency: core.executeLatency,
      pageWalkLatency: PAGE_WALK_READS * nearestCache(L1D).latency,
    },
    itlb: nearestCache(ITLB),
    dtlb: nearestCache(DTLB),
    stlb: nearestCache(STLB),
    l1i: nearestCache(L1I),
    l1d: nearestCache(L1D),
    l2: nearestCache(L2C),
    llc: nearestCache(llc),
    prefetchers: {
      l1d: L1D.prefetcher === 'no' ? 'none' : 'next-line',
      l2: L2C.prefetcher === 'no' ? 'none' : 'ip-stride',
    },
    dram: {
      readQueue: dram.rqSize,
      writeQueue: dram.wqSize,
      writeHighWatermark: Math.floor((7 * dram.wqSize) / 8),
      writeLowWatermark: Math.floor((6 * dram.wqSize) / 8),
      rowHitLatency: cycles(dram.tCAS),
      rowMissLatency: cycles(dram.tRP + dram.tRCD + dram.tCAS),
      turnaroundLatency: cycles(dram.tRAS),
      busCycles: cycles(dram.transfer),
    },
    budgetBitsPerCore: file.budgetBitsPerCore ?? BUDGET_BITS_PER_CORE,
    holdWarmCores: machine.simulator === 'dpc4',
    champsim: { machine, file },
  };
}

function nearestCache(cache: CacheSpec): CacheConfig {
  return {
    sets: cache.sets,
    ways: cache.ways,
    latency: cache.hitLatency + cache.fillLatency,
    readsPerCycle: cache.maxTagCheck,
    readQueue: cache.rqSize,
    writeQueue: cache.wqSize,
    prefetchQueue: cache.pqSize,
    mshrs: cache.mshrSize,
  };
}
