/** A machine with every value filled in. Latencies are in cycles. */
export interface Config {
  readonly name: string;
  /** Which ChampSim this is the machine of; absent for CRC-2's. With it, the values below are the nearest ones. */
  readonly simulator?: '2025-05' | 'dpc4';
  /** What a C++ entry's `get_config_number()` returns. */
  readonly kitNumber: number;
  readonly cores: number;
  readonly core: CoreConfig;
  readonly itlb: CacheConfig;
  readonly dtlb: CacheConfig;
  readonly stlb: CacheConfig;
  readonly l1i: CacheConfig;
  readonly l1d: CacheConfig;
  readonly l2: CacheConfig;
  /** Its three queue sizes are for each core; its sets and MSHRs are for all. */
  readonly llc: CacheConfig;
  readonly prefetchers: { readonly l1d: 'none' | 'next-line'; readonly l2: 'none' | 'ip-stride' };
  readonly dram: DramConfig;
  readonly budgetBitsPerCore: number;
  /** Holds a warmed core until all are warm, so that every policy is measured on the same instructions. */
  readonly holdWarmCores: boolean;
}

export interface CoreConfig {
  readonly rob: number;
  readonly loadQueue: number;
  readonly storeQueue: number;
  readonly dispatchWindow: number;
  readonly fetchWidth: number;
  readonly executeWidth: number;
  readonly loadWidth: number;
  readonly retireWidth: number;
  readonly dispatchLatency: number;
  readonly executeLatency: number;
  readonly pageWalkLatency: number;
}

/** A queue that a cache does not have is of size 0. */
export interface CacheConfig {
  readonly sets: number;
  readonly ways: number;
  readonly latency: number;
  readonly readsPerCycle: number;
  readonly readQueue: number;
  readonly writeQueue: number;
  readonly prefetchQueue: number;
  readonly mshrs: number;
}

export interface DramConfig {
  readonly readQueue: number;
  readonly writeQueue: number;
  /** Writing starts when this many writes wait. */
  readonly writeHighWatermark: number;
  /** Writing yields to a waiting read when fewer than this many are left. */
  readonly writeLowWatermark: number;
  readonly rowHitLatency: number;
  readonly rowMissLatency: number;
  readonly turnaroundLatency: number;
  /** How long a read holds the data bus. */
  readonly busCycles: number;
}
