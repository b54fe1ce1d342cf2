import type { Storage, Table } from 'cachecup/policy';

/** A re-reference prediction value (RRPV) for every line. 0 is "soon"; all start at `distant`, the highest. */
export class Rrip {
  readonly distant: number;
  private readonly values: Table;
  private readonly ways: number;

  constructor(storage: Storage, sets: number, ways: number, bits = 2) {
    this.ways = ways;
    this.distant = (1 << bits) - 1;
    this.values = storage.table('RRPV', { entries: sets * ways, bits, initial: this.distant });
  }

  get(set: number, way: number): number {
    return this.values.get(set * this.ways + way);
  }

  set(set: number, way: number, value: number): void {
    this.values.set(set * this.ways + way, value);
  }

  /** The lowest way at `distant`, after ageing the whole set until there is one. */
  victim(set: number): number {
    const { values, ways } = this;
    const start = set * ways;
    for (;;) {
      const way = values.find(this.distant, start, ways);
      if (way >= 0) return way;
      for (let index = start; index < start + ways; index++) values.add(index, 1);
    }
  }
}
