// The numbers that the host and the engine agree on. Both compile this file, so it holds nothing but enums.

/** In the order of `REQUEST_TYPES`. */
export const enum Type {
  Load,
  Rfo,
  Prefetch,
  Write,
  Translation,
  Count,
}

/** In the order of `BRANCH_PREDICTORS`. */
export const enum Predictor {
  Bimodal,
  Gshare,
  HashedPerceptron,
  Perceptron,
}

/** In the order of `PREFETCHERS`. */
export const enum Prefetcher {
  None,
  NextLine,
  IpStride,
}

/** Who chooses a cache's victims. The stock modules come first, in the order of `STOCK_MODULES`. */
export const enum Replacement {
  Lru,
  Srrip,
  Ship,
  Drrip,
  Random,
  /** The host's module, which is told what ChampSim would tell it. */
  Module,
  /** A cachecup policy, whose lines the host keeps. */
  Policy,
}

/** In the order of `PRIVATE_CACHES`. */
export const enum Private {
  Stlb,
  L2c,
  L1i,
  L1d,
  Itlb,
  Dtlb,
  Count,
}

/** Those that are reported come first, in the order of `BRANCH_KINDS`. */
export const enum BranchKind {
  DirectJump,
  Indirect,
  Conditional,
  DirectCall,
  IndirectCall,
  Return,
  Other,
  None,
  Count,
}

/** A core's 64-bit counters. The first two are lists, by kind. */
export const enum CoreCounter {
  Branches = 0,
  Mispredictions = 8,
  RobLengthSum = 16,
  Count,
}

/** A cache's 64-bit counters. */
export const enum CacheCounter {
  PrefetchesRequested,
  PrefetchesIssued,
  PrefetchesUseful,
  PrefetchesUseless,
  MissLatencySum,
  /** From here on, each core's share. */
  Shares,
}

/** A core's share of a cache's counters. The first is a list: for each type, each `Outcome`. */
export const enum ShareCounter {
  Requests = 0,
  Bypasses = 20,
  Evictions,
  DeadEvictions,
  Count,
}

export const enum Outcome {
  Hit,
  Miss,
  Merge,
  Install,
  Count,
}

/** A DRAM channel's 64-bit counters. */
export const enum DramCounter {
  ReadRowHits,
  ReadRowMisses,
  WriteRowHits,
  WriteRowMisses,
  Congestions,
  CongestedBeats,
  WriteQueueFull,
  Refreshes,
  Count,
}

/** What a module is being told, or asked. */
export const enum ModuleCall {
  Victim,
  Hit,
  Miss,
  Fill,
}

/** Why a core can never retire again. */
export const enum Deadlock {
  None,
  Registers,
  LoadQueue,
  StoreQueue,
  LostAnswer,
}

/** Where the host copies a block, in the order of the fields of `Supply`. */
export const enum SupplyArray {
  Instructions,
  Operands,
  Shapes,
  Pages,
  Histories,
}
