/** What the rough machine counts for each core and window. Calibration puts a price on each. */
export const enum Cost {
  /** Its own idea of the time taken, in units of `CYCLES_PER_UNIT`. */
  Time,
  /** Dispatch stood still for longer than a hit takes. */
  Stall,
  LoadMiss,
  RfoMiss,
  AwaitedPrefetchMiss,
  OtherPrefetchMiss,
  /** Of any core. */
  DirtyEviction,
  OtherCoresMiss,
  Count,
}

/** About what a miss costs, so that all counts are of one size. */
export const CYCLES_PER_UNIT = 100;
