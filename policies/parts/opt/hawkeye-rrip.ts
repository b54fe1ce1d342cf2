import type { Storage } from 'cachecup/policy';
import { Rrip } from '../rrip.ts';

/** Hawkeye's use of 3-bit RRPVs: `distant` marks a cache-averse line, and the values below it age the friendly ones. */
export class HawkeyeRrip extends Rrip {
  constructor(storage: Storage, sets: number, ways: number) {
    super(storage, sets, ways, 3);
  }

  /** The lowest averse way; failing that the oldest friendly one, with ties to the highest way. It ages nothing. */
  override victim(set: number): number {
    let oldest = 0;
    let highest = 0;
    for (let way = 0; way < this.ways; way++) {
      const value = this.get(set, way);
      if (value === this.distant) return way;
      if (value >= highest) {
        highest = value;
        oldest = way;
      }
    }
    return oldest;
  }

  isAverse(set: number, way: number): boolean {
    return this.get(set, way) === this.distant;
  }

  /** Gives a line its predicted RRPV. A friendly fill ages the other friendly lines, unless one can age no further. */
  predict(set: number, way: number, value: number, hit: boolean): void {
    if (!hit && value !== this.distant) {
      this.set(set, way, this.distant);
      if (this.find(set, this.long) < 0) this.age(set);
    }
    this.set(set, way, value);
  }
}
