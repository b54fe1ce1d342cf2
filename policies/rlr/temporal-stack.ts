import type { Storage, Table } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';

export const SOURCE = 'Wong and Baer, HPCA 2000';

/** The RLR rule: LRU order, in which a line whose temporal bit is set is passed over once. */
export class TemporalStack {
  private readonly order: LruStack;
  private readonly temporal: Table;

  constructor(
    storage: Storage,
    sets: number,
    private readonly ways: number,
  ) {
    this.order = new LruStack(storage, 'LRU depth', sets, ways);
    this.temporal = storage.table('temporal bit', { entries: sets * ways, bits: 1 });
  }

  /** The oldest line with a clear bit, the newest excepted; failing that, the oldest. Invalid ways are both. */
  victim(set: number): number {
    let victim = -1;
    let deepest = 0;
    for (let way = 0; way < this.ways; way++) {
      const depth = this.order.depth(set, way);
      if (depth > deepest && !this.isTemporal(set, way)) {
        victim = way;
        deepest = depth;
      }
    }
    return victim >= 0 ? victim : this.order.oldest(set);
  }

  isNewest(set: number, way: number): boolean {
    return this.order.depth(set, way) === 0;
  }

  /** Makes a line the newest, after a hit or as a fill, with this temporal bit. */
  use(set: number, way: number, hit: boolean, bit: number): void {
    if (!hit) this.ageIfSpared(set, way);
    this.order.touch(set, way);
    this.temporal.set(set * this.ways + way, bit);
  }

  /** If the oldest line was spared, temporal lines move above the others, and only then does it lose its bit. */
  private ageIfSpared(set: number, victim: number): void {
    const { order } = this;
    const oldest = order.oldest(set);
    if (victim === oldest) return;
    let target = 1;
    for (let depth = 1; depth < this.ways; depth++) {
      const way = order.wayAt(set, depth);
      if (!this.isTemporal(set, way)) continue;
      if (depth > target) order.moveTo(set, way, target);
      target++;
    }
    this.temporal.set(set * this.ways + oldest, 0);
  }

  private isTemporal(set: number, way: number): boolean {
    return this.temporal.get(set * this.ways + way) === 1;
  }
}
