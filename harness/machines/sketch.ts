/** A core with its private caches, as far as that decides how long it waits for the LLC. Times are in its cycles. */
export interface CoreSketch {
  /** The instructions that may be under way at once. */
  readonly window: number;
  /** The window never spans a multiple of this many instructions. Infinity if it may. */
  readonly lap: number;
  /** The most results that the window may hold. */
  readonly registers: number;
  readonly width: number;
  /** From dispatch to the earliest start of an instruction that is no load or store. */
  readonly dispatchLatency: number;
  /** From a load's sources to its result, if it hits in the DTLB and the L1D. */
  readonly loadLatency: number;
  readonly storeLatency: number;
  /** What a miss in the L1D adds, and a miss in the DTLB. */
  readonly l2Latency: number;
  readonly stlbLatency: number;
  /** What a miss in the STLB adds to its instruction, and how long it stops the whole core. */
  readonly walkLatency: number;
  readonly walkFreeze: number;
  /** From a mispredicted branch's result to the next dispatch. */
  readonly refillLatency: number;
  /** The branch outcomes that its predictor takes into account. */
  readonly historyBits: number;
  /** A register whose latest writer is done depends on an older one that is not. */
  readonly readsStaleRegisters: boolean;
  /** Pushes, pops and calls do not wait for one another's stack pointer. */
  readonly foldsStackPointer: boolean;
}

/** Every `interval` cycles the banks stop for `length`, and close their rows. A read then takes `closedLatency`. */
export interface Refresh {
  readonly interval: number;
  readonly length: number;
  readonly closedLatency: number;
}

/** The LLC's latency, and what `Config.dram` does not say. A `line` is the low 32 bits of a line's number. */
export interface MemorySketch {
  /** From a load's sources to its result, if it hits in the LLC. */
  readonly hitLatency: number;
  /** What a miss adds to that, apart from its time in a bank and in the queues. */
  readonly missLatency: number;
  readonly channels: number;
  /** Of all channels and ranks together. */
  readonly banks: number;
  bankOf(line: number): number;
  rowOf(line: number): number;
  readonly refresh?: Refresh;
  /** Writes hold the bus, and are served whenever no read waits, and not only when their queue is nearly full. */
  readonly writesWhenIdle: boolean;
}

/** A machine in outline, from which screening estimates its cycles. No exact run depends on it. */
export interface MachineSketch {
  readonly core: CoreSketch;
  readonly memory: MemorySketch;
}
