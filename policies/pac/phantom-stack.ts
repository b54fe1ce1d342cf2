import { type Access, type BuildContext, type SetLines, type Table, WRITEBACK } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { TreePlru } from '../parts/tree-plru.ts';

export const COUNTER_BITS = 7;
/** The paper's candidates, which make a 16-way set look like one of 16, 32, 64 or 128 ways. */
export const PHANTOM_COUNTS = [0, 16, 48, 112];

export type StackParams = {
  order: 'lru' | 'plru';
  /** The RLC follows from the PLCs, so leaving it out saves its bits and changes no decision. */
  storeRlc: boolean;
};

/**
 * A recency stack of real lines and phantom slots. Phantoms are only counted: a line's PLC is how many lie directly
 * above it, and a set's RLC how many lie below its oldest line. We keep the RLC as its distance from the phantom count,
 * that is as the sum of the PLCs, so that a new count needs no walk over the sets.
 */
export class PhantomStack {
  private readonly ways: number;
  private readonly order: LruStack | TreePlru;
  private readonly above: Table;
  private readonly sums?: Table;

  /** Each set starts with its `initialCount` phantoms on top. */
  constructor({ sets, ways, storage, params }: BuildContext<StackParams>, initialCount: (set: number) => number) {
    this.ways = ways;
    this.order =
      params.order === 'lru'
        ? new LruStack(storage, 'LRU depth', sets, ways)
        : new TreePlru(storage, 'tree node', sets, ways);
    this.above = storage.table('PLC', { entries: sets * ways, bits: COUNTER_BITS });
    for (let set = 0; set < sets; set++) this.above.set(set * ways + this.order.newest(set), initialCount(set));
    if (params.storeRlc) {
      this.sums = storage.table('RLC', { entries: sets, bits: COUNTER_BITS + 1, initial: initialCount });
    }
  }

  /** A miss takes the bottom slot, and bypasses if that is a phantom. A writeback takes the oldest real line. */
  victim({ set, type }: Access, lines: SetLines, phantoms: number): number {
    if (type !== WRITEBACK && phantoms > this.sum(set)) return this.ways;
    // A tree can point at a valid line while the set has room; true LRU cannot.
    const invalid = this.order instanceof TreePlru ? lines.firstInvalid() : -1;
    return invalid >= 0 ? invalid : this.order.oldest(set);
  }

  /** Moves a line to the top, or after a bypass the bottom phantom. */
  promote(set: number, way: number): void {
    const { order, above, ways } = this;
    if (way === ways) {
      above.add(set * ways + order.newest(set), 1);
      this.sums?.add(set, 1);
      return;
    }
    const released = above.get(set * ways + way);
    if (released > 0) {
      const older = order.older(set, way);
      if (older >= 0) above.add(set * ways + older, released);
      else this.sums?.add(set, -released);
      above.set(set * ways + way, 0);
    }
    order.touch(set, way);
  }

  private sum(set: number): number {
    if (this.sums) return this.sums.get(set);
    let sum = 0;
    for (let way = 0; way < this.ways; way++) sum += this.above.get(set * this.ways + way);
    return sum;
  }
}
