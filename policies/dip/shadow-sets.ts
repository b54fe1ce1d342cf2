import type { Storage, Table } from 'cachecup/policy';
import { foldBits } from '../parts/hash.ts';
import { InsertionStack } from './insertion-stack.ts';

const TAG_BITS = 16;
const VALID = 1 << TAG_BITS;

/** Copies of a few sets that hold only partial tags, to show how another way of inserting would have fared. */
export class ShadowSets {
  private readonly tags: Table;
  private readonly order: InsertionStack;

  constructor(
    storage: Storage,
    name: string,
    copies: number,
    private readonly ways: number,
    private readonly insertsNewest: () => boolean,
  ) {
    this.tags = storage.table(`${name} tag and valid bit`, { entries: copies * ways, bits: TAG_BITS + 1 });
    this.order = new InsertionStack(storage, `${name} depth`, copies, ways);
  }

  /** Accesses a line in one copy, and says whether it missed. */
  misses(copy: number, tag: number): boolean {
    const { tags, order, ways } = this;
    const stored = VALID | foldBits(tag, TAG_BITS);
    const found = tags.find(stored, copy * ways, ways);
    if (found >= 0) {
      order.touch(copy, found);
      return false;
    }
    const invalid = tags.find(0, copy * ways, ways);
    const way = invalid >= 0 ? invalid : order.oldest(copy);
    tags.set(copy * ways + way, stored);
    order.place(copy, way, this.insertsNewest());
    return true;
  }
}
