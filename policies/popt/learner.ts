import type { Access } from 'cachecup/policy';

export const INTERVAL_BITS = 6;
export const NO_PREDICTION = -3;

/** Measures how many of a set's accesses pass between two uses of a line, and predicts it. */
export interface IntervalLearner {
  /** Trains on a line that is not resident, if it is still being measured. Asking twice changes nothing. */
  recall(access: Access): void;
  /** The interval to the line's next use, or `NO_PREDICTION`. */
  predict(access: Access): number;
  /** Accesses since the line's last use, where that is known; otherwise 0. */
  age(set: number, way: number): number;
  /**
   * Takes note of a hit, fill or bypass. `wasMeasured` is false if the way held no line, or one that only writebacks
   * have touched. A writeback comes here only as a fill, and takes no time.
   */
  update(access: Access, way: number, hit: boolean, wasMeasured: boolean): void;
}
