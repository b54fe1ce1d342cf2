import type { SetLines, Storage, Table } from 'cachecup/policy';

/** A re-reference prediction value (RRPV) for every line. 0 is "soon"; all start at `distant`, the highest. */
export class Rrip {
  readonly distant: number;
  /** One below `distant`: where SRRIP puts a new line. */
  readonly long: number;
  private readonly values: Table;
  protected readonly ways: number;

  constructor(storage: Storage, sets: number, ways: number, bits = 2) {
    this.ways = ways;
    this.distant = (1 << bits) - 1;
    this.long = this.distant - 1;
    this.values = storage.table('RRPV', { entries: sets * ways, bits, initial: this.distant });
  }

  get(set: number, way: number): number {
    return this.values.get(set * this.ways + way);
  }

  set(set: number, way: number, value: number): void {
    this.values.set(set * this.ways + way, value);
  }

  /** The lowest way that holds this value, or -1. */
  find(set: number, value: number): number {
    return this.values.find(value, set * this.ways, this.ways);
  }

  /** Adds 1 to every line that is not yet at `distant`. */
  age(set: number): void {
    const { values, ways, distant } = this;
    for (let index = set * ways; index < (set + 1) * ways; index++) {
      values.set(index, Math.min(values.get(index) + 1, distant));
    }
  }

  /** The lowest way at `distant`, after ageing the whole set until there is one. */
  victim(set: number): number {
    for (;;) {
      const way = this.find(set, this.distant);
      if (way >= 0) return way;
      this.age(set);
    }
  }

  /** The lowest invalid way, which ages nothing; in a full set, `victim`. */
  invalidOrVictim(set: number, lines: SetLines): number {
    const invalid = lines.firstInvalid();
    return invalid >= 0 ? invalid : this.victim(set);
  }
}
