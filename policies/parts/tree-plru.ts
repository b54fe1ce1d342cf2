import type { Storage, Table } from 'cachecup/policy';

const LOWER = 0;
const UPPER = 1;

/**
 * Tree pseudo-LRU, for any number of ways. Each node halves a range of ways and points at the half that was used
 * longer ago. A node goes by its `middle`, the first way of its upper half. All start by pointing at the lower half.
 */
export class TreePlru {
  private readonly pointers: Table;

  constructor(
    storage: Storage,
    name: string,
    sets: number,
    private readonly ways: number,
  ) {
    this.pointers = storage.table(name, { entries: sets * (ways - 1), bits: 1 });
  }

  /** Where the pointers lead: the victim. */
  oldest(set: number): number {
    return this.descend(set, 0, this.ways, UPPER);
  }

  /** Where the pointers lead when each is read backwards. */
  newest(set: number): number {
    return this.descend(set, 0, this.ways, LOWER);
  }

  /** Turns every node above a way to point away from it. */
  touch(set: number, way: number): void {
    for (let low = 0, high = this.ways; high - low > 1; ) {
      const middle = (low + high) >> 1;
      this.pointers.set(this.node(set, middle), way < middle ? UPPER : LOWER);
      if (way < middle) high = middle;
      else low = middle;
    }
  }

  /** A stand-in for the next older way: where the lowest node that points away from this one leads. -1 for `oldest`. */
  older(set: number, way: number): number {
    let older = -1;
    for (let low = 0, high = this.ways; high - low > 1; ) {
      const middle = (low + high) >> 1;
      const pointsAway = this.pointers.get(this.node(set, middle)) === (way < middle ? UPPER : LOWER);
      if (pointsAway) older = this.descend(set, low, high, UPPER);
      if (way < middle) high = middle;
      else low = middle;
    }
    return older;
  }

  /** Walks down from the node over ways `low` to `high` - 1, taking the upper half wherever a node holds `upward`. */
  private descend(set: number, low: number, high: number, upward: number): number {
    if (high - low === 1) return low;
    const middle = (low + high) >> 1;
    return this.pointers.get(this.node(set, middle)) === upward
      ? this.descend(set, middle, high, upward)
      : this.descend(set, low, middle, upward);
  }

  private node(set: number, middle: number): number {
    return set * (this.ways - 1) + middle - 1;
  }
}
