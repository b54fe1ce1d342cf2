import { CORE_DEFAULTS, type CoreKeys, type MergedFile, type WalkerKeys } from './file.ts';
import type {
  BranchPredictorName,
  ChampSimMachine,
  CoreSpec,
  PrivateCacheName,
  PrivateCacheSpec,
  StockModule,
  WalkerSpec,
} from './machine.ts';
import { resolveCache } from './resolve-cache.ts';
import { resolveDram } from './resolve-dram.ts';
import { moduleName, periodOf } from './values.ts';

/** Applies ChampSim's defaults and works out what follows from them. It checks nothing. */
export function resolveMachine(file: MergedFile): ChampSimMachine {
  const caches = file.ooo_cpu.map(resolvePrivateCaches);
  // ChampSim wires two of a core's widths to the caches of the core at the other end of the list.
  const cores = file.ooo_cpu.map((keys, id) => resolveCore(keys, caches[id], caches[caches.length - 1 - id]));
  const llc = resolveCache('LLC', file.LLC, Math.min(...caches.map(({ L2C }) => L2C.period)), cores.length);
  const dram = resolveDram(file.physical_memory);
  const parts = [llc, dram, ...cores.flatMap((core) => [core, core.walker, ...Object.values(core.caches)])];
  const { minor_fault_penalty = 200, randomization = 1 } = file.virtual_memory ?? {};
  return {
    simulator: file.simulator ?? '2025-05',
    cores,
    llc,
    dram,
    faultPenalty: minor_fault_penalty * Math.min(...parts.map(({ period }) => period)),
    pageSeed: randomization === false ? null : Number(randomization),
  };
}

function resolvePrivateCaches(keys: CoreKeys): CoreSpec['caches'] {
  const resolve = (name: PrivateCacheName, upperPeriod: number): PrivateCacheSpec => ({
    ...resolveCache(name, keys[name], upperPeriod),
    replacement: moduleName(keys[name]?.replacement ?? 'lru') as StockModule,
  });
  const period = periodOf(keys.frequency ?? CORE_DEFAULTS.frequency);
  const [L1I, L1D, ITLB, DTLB] = (['L1I', 'L1D', 'ITLB', 'DTLB'] as const).map((name) => resolve(name, period));
  const L2C = resolve('L2C', Math.min(L1I.period, L1D.period));
  const STLB = resolve('STLB', Math.min(ITLB.period, DTLB.period));
  return { STLB, L2C, L1I, L1D, ITLB, DTLB };
}

function resolveCore(given: CoreKeys, caches: CoreSpec['caches'], opposite: CoreSpec['caches']): CoreSpec {
  const keys = { ...CORE_DEFAULTS, ...given };
  const { sets = 32, ways = 8, window_size = 16 } = keys.DIB ?? {};
  return {
    period: periodOf(keys.frequency),
    ifetchBufferSize: keys.ifetch_buffer_size,
    decodeBufferSize: keys.decode_buffer_size,
    dispatchBufferSize: keys.dispatch_buffer_size,
    registerFileSize: keys.register_file_size,
    robSize: keys.rob_size,
    lqSize: keys.lq_size,
    sqSize: keys.sq_size,
    schedulerSize: keys.scheduler_size,
    fetchWidth: keys.fetch_width,
    decodeWidth: keys.decode_width,
    dispatchWidth: keys.dispatch_width,
    executeWidth: keys.execute_width,
    lqWidth: keys.lq_width,
    sqWidth: keys.sq_width,
    retireWidth: keys.retire_width,
    fetchGroups: opposite.ITLB.maxTagCheck,
    loadAnswers: opposite.L1D.maxTagCheck,
    mispredictPenalty: keys.mispredict_penalty,
    decodeLatency: keys.decode_latency,
    dispatchLatency: keys.dispatch_latency,
    scheduleLatency: keys.schedule_latency,
    executeLatency: keys.execute_latency,
    branchPredictor: moduleName(keys.branch_predictor ?? 'hashed_perceptron') as BranchPredictorName,
    dib: { sets, ways, windowBits: Math.floor(Math.log2(window_size)) },
    caches,
    walker: resolveWalker(keys.PTW ?? {}, keys.frequency),
  };
}

function resolveWalker(keys: WalkerKeys, coreFrequency: number): WalkerSpec {
  return {
    period: periodOf(keys.frequency ?? coreFrequency),
    rqSize: keys.rq_size ?? keys.ptw_rq_size ?? 32,
    maxRead: keys.max_read ?? keys.ptw_max_read ?? 2,
    maxWrite: keys.max_write ?? keys.ptw_max_write ?? 2,
    tables: [
      { sets: keys.pscl2_set ?? 4, ways: keys.pscl2_way ?? 8 },
      { sets: keys.pscl3_set ?? 2, ways: keys.pscl3_way ?? 4 },
      { sets: keys.pscl4_set ?? 1, ways: keys.pscl4_way ?? 4 },
      { sets: keys.pscl5_set ?? 1, ways: keys.pscl5_way ?? 2 },
    ],
  };
}
