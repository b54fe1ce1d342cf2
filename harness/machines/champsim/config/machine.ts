// A ChampSim configuration with every default and derived value filled in: all that decides a
// run, as plain JSON. Times are picoseconds; latencies are periods of the part that has them.

export const SIMULATORS = ['2025-05', 'dpc4'] as const;
export const BRANCH_PREDICTORS = ['bimodal', 'gshare', 'hashed_perceptron', 'perceptron'] as const;
export const PREFETCHERS = ['no', 'next_line', 'ip_stride'] as const;
export const STOCK_MODULES = ['lru', 'srrip', 'ship', 'drrip', 'random'] as const;
/** In the order of ChampSim's `access_type`. */
export const REQUEST_TYPES = ['LOAD', 'RFO', 'PREFETCH', 'WRITE', 'TRANSLATION'] as const;
/** A core's own caches and TLBs, in the order of their turns. */
export const PRIVATE_CACHES = ['STLB', 'L2C', 'L1I', 'L1D', 'ITLB', 'DTLB'] as const;

export type Simulator = (typeof SIMULATORS)[number];
export type BranchPredictorName = (typeof BRANCH_PREDICTORS)[number];
export type PrefetcherName = (typeof PREFETCHERS)[number];
export type StockModule = (typeof STOCK_MODULES)[number];
export type RequestTypeName = (typeof REQUEST_TYPES)[number];
export type PrivateCacheName = (typeof PRIVATE_CACHES)[number];

export interface ChampSimMachine {
  readonly simulator: Simulator;
  /** Core 0 first. */
  readonly cores: readonly CoreSpec[];
  /** Its replacement policy is the run's. */
  readonly llc: CacheSpec;
  readonly dram: DramSpec;
  /** `minor_fault_penalty` times the shortest period of any part. */
  readonly faultPenalty: number;
  /** Shuffles the free pages; null leaves them in order. */
  readonly pageSeed: number | null;
}

export interface CoreSpec {
  readonly period: number;
  readonly ifetchBufferSize: number;
  readonly decodeBufferSize: number;
  readonly dispatchBufferSize: number;
  readonly registerFileSize: number;
  readonly robSize: number;
  readonly lqSize: number;
  readonly sqSize: number;
  readonly schedulerSize: number;
  readonly fetchWidth: number;
  readonly decodeWidth: number;
  readonly dispatchWidth: number;
  readonly executeWidth: number;
  readonly lqWidth: number;
  readonly sqWidth: number;
  readonly retireWidth: number;
  /** Fetch groups a cycle: `max_tag_check` of the ITLB of core N - 1 - c. */
  readonly fetchGroups: number;
  /** Load answers a cycle: `max_tag_check` of the L1D of core N - 1 - c. */
  readonly loadAnswers: number;
  readonly mispredictPenalty: number;
  readonly decodeLatency: number;
  readonly dispatchLatency: number;
  readonly scheduleLatency: number;
  readonly executeLatency: number;
  readonly branchPredictor: BranchPredictorName;
  /** Its key is pc >> `windowBits`. */
  readonly dib: TableSpec & { readonly windowBits: number };
  readonly caches: Readonly<Record<PrivateCacheName, PrivateCacheSpec>>;
  readonly walker: WalkerSpec;
}

export interface TableSpec {
  /** A power of two. */
  readonly sets: number;
  readonly ways: number;
}

export interface CacheSpec extends TableSpec {
  readonly period: number;
  readonly hitLatency: number;
  readonly fillLatency: number;
  readonly maxTagCheck: number;
  readonly maxFill: number;
  readonly mshrSize: number;
  /** The queues of each channel into this cache. */
  readonly rqSize: number;
  readonly wqSize: number;
  readonly pqSize: number;
  /** The queue of its own prefetches. */
  readonly ownPqSize: number;
  readonly prefetcher: PrefetcherName;
  readonly prefetchActivate: readonly RequestTypeName[];
  readonly prefetchAsLoad: boolean;
  readonly virtualPrefetch: boolean;
}

export interface PrivateCacheSpec extends CacheSpec {
  readonly replacement: StockModule;
}

export interface WalkerSpec {
  readonly period: number;
  readonly rqSize: number;
  readonly maxRead: number;
  readonly maxWrite: number;
  /** For levels 1 to 4: `pscl2` to `pscl5`. */
  readonly tables: readonly TableSpec[];
}

/** Every dimension is a power of two. */
export interface DramSpec {
  readonly period: number;
  /** The time of one transfer of `channelWidth` bytes. */
  readonly beat: number;
  readonly channels: number;
  readonly ranks: number;
  readonly bankGroups: number;
  readonly banks: number;
  readonly rows: number;
  /** Lines in a row: `bank_columns` x `channel_width` / 64. */
  readonly columns: number;
  readonly channelWidth: number;
  readonly bytes: number;
  readonly rqSize: number;
  readonly wqSize: number;
  // These are all times, not periods.
  readonly tCAS: number;
  readonly tRCD: number;
  readonly tRP: number;
  readonly tRAS: number;
  readonly tREF: number;
  readonly tRFC: number;
  readonly transfer: number;
  readonly groupGap: number;
}
