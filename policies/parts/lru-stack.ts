import { bitsFor, type Storage, type Table } from 'cachecup/policy';

/** True LRU order within each set: a depth for every way, 0 for the most recent. Way w starts at depth w. */
export class LruStack {
  private readonly depths: Table;
  protected readonly ways: number;

  constructor(storage: Storage, name: string, sets: number, ways: number) {
    this.ways = ways;
    this.depths = storage.table(name, { entries: sets * ways, bits: bitsFor(ways), initial: (index) => index % ways });
  }

  depth(set: number, way: number): number {
    return this.depths.get(set * this.ways + way);
  }

  wayAt(set: number, depth: number): number {
    return this.depths.find(depth, set * this.ways, this.ways);
  }

  oldest(set: number): number {
    return this.wayAt(set, this.ways - 1);
  }

  newest(set: number): number {
    return this.wayAt(set, 0);
  }

  /** The next older way, or -1 for the oldest. */
  older(set: number, way: number): number {
    return this.wayAt(set, this.depth(set, way) + 1);
  }

  /** Makes a way the most recent. */
  touch(set: number, way: number): void {
    const { depths, ways } = this;
    const start = set * ways;
    const from = depths.get(start + way);
    if (from === 0) return;
    for (let index = start; index < start + ways; index++) {
      const depth = depths.get(index);
      // The sign bit stands in for a branch that no predictor could guess.
      depths.set(index, depth + ((depth - from) >>> 31));
    }
    depths.set(start + way, 0);
  }

  /** Moves a way to any depth; those in between shift by one. */
  moveTo(set: number, way: number, target: number): void {
    const { depths, ways } = this;
    const start = set * ways;
    const from = depths.get(start + way);
    for (let index = start; index < start + ways; index++) {
      const depth = depths.get(index);
      if (depth >= target && depth < from) depths.set(index, depth + 1);
      else if (depth <= target && depth > from) depths.set(index, depth - 1);
    }
    depths.set(start + way, target);
  }
}
