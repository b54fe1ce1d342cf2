import {
  type Access,
  type BuildContext,
  bitsFor,
  type Policy,
  type Random,
  type SetLines,
  type Table,
  WRITEBACK,
} from 'cachecup/policy';
import { randomWay } from '../parts/random-way.ts';

export const SOURCE = 'Feng, Tian, Lin and Gupta, ACM TACO 2011';

export const CODE_BITS = 3;
export const TOP_CODE = (1 << CODE_BITS) - 1;

/** A prediction is kept as a code k, which stands for the distance 2^k - 1. Distances round up, to 127 at most. */
export const encode = (distance: number): number => Math.min(bitsFor(distance + 1), TOP_CODE);
export const decode = (code: number): number => (1 << code) - 1;

/** The prediction that imitates LRU. */
export const defaultDistance = (ways: number): number => ways - 1;

/**
 * Replacement by forward access distance: the accesses to a set between two uses of a line. Each access comes with a
 * predicted distance (PFAD), which its line then counts down (DFAD). A line that has run out leaves first, and
 * otherwise whichever is due last, which may be the new one.
 */
export class Countdowns {
  private readonly dfads: Table;
  private readonly ways: number;
  private readonly random: Random;
  private readonly hasRunOut = (set: number, way: number): boolean => this.remaining(set, way) === 0;

  constructor({ sets, ways, storage, random }: BuildContext, bits = TOP_CODE) {
    this.ways = ways;
    this.random = random;
    this.dfads = storage.table('DFAD', { entries: sets * ways, bits });
  }

  remaining(set: number, way: number): number {
    return this.dfads.get(set * this.ways + way);
  }

  /** A tie bypasses, as in the paper's listing and example, though not in its prose. */
  victim({ set, type }: Access, lines: SetLines, pfad: number): number {
    const invalid = lines.firstInvalid();
    if (invalid >= 0) return invalid;
    const overdue = randomWay(this.random, set, this.ways, this.hasRunOut);
    if (overdue >= 0) return overdue;
    let latest = 0;
    for (let way = 1; way < this.ways; way++) if (this.remaining(set, way) > this.remaining(set, latest)) latest = way;
    return type === WRITEBACK || this.remaining(set, latest) > pfad ? latest : this.ways;
  }

  update(set: number, way: number, pfad: number): void {
    const { dfads, ways } = this;
    for (let line = set * ways; line < (set + 1) * ways; line++) dfads.set(line, Math.max(dfads.get(line) - 1, 0));
    if (way < ways) dfads.set(set * ways + way, pfad);
  }
}

/** The whole policy, for a predictor that learns nothing as it runs. */
export function drivenBy(countdowns: Countdowns, pfadOf: (access: Access) => number): Policy {
  return {
    victim: (access, lines) => countdowns.victim(access, lines, pfadOf(access)),
    update: (access, way) => countdowns.update(access.set, way, pfadOf(access)),
  };
}
