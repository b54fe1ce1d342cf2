import type { Storage, Table } from 'cachecup/policy';
import { LruStack } from './lru-stack.ts';

export const ABSENT = -1;

export interface DirectoryShape {
  readonly sets: number;
  readonly ways: number;
  readonly tagBits: number;
}

/** The tags of a set-associative table. A key's low part picks the set, and the bits above it are the tag. */
export class Tags {
  readonly entries: number;
  private readonly tags: Table;
  private readonly validBit: number;

  constructor(
    storage: Storage,
    name: string,
    protected readonly shape: DirectoryShape,
  ) {
    this.entries = shape.sets * shape.ways;
    this.validBit = 2 ** shape.tagBits;
    this.tags = storage.table(`${name} tag and valid bit`, { entries: this.entries, bits: shape.tagBits + 1 });
  }

  /** The key's entry, or `ABSENT`. */
  find(key: number): number {
    const first = this.firstEntry(key);
    const way = this.tags.find(this.validTag(key), first, this.shape.ways);
    return way < 0 ? ABSENT : first + way;
  }

  /** The lowest entry of the key's set. */
  firstEntry(key: number): number {
    return (key % this.shape.sets) * this.shape.ways;
  }

  isValid(entry: number): boolean {
    return this.tags.get(entry) !== 0;
  }

  assign(entry: number, key: number): void {
    this.tags.set(entry, this.validTag(key));
  }

  invalidate(entry: number): void {
    this.tags.set(entry, 0);
  }

  private validTag(key: number): number {
    return this.validBit + (Math.floor(key / this.shape.sets) % this.validBit);
  }
}

/** Tags that are replaced in LRU order. Finding a key does not count as a use; `touch` does. */
export class LruTags extends Tags {
  private readonly order: LruStack;

  constructor(storage: Storage, name: string, shape: DirectoryShape) {
    super(storage, name, shape);
    this.order = new LruStack(storage, `${name} LRU depth`, shape.sets, shape.ways);
  }

  depth(entry: number): number {
    const { ways } = this.shape;
    return this.order.depth(Math.floor(entry / ways), entry % ways);
  }

  touch(entry: number): void {
    const { ways } = this.shape;
    this.order.touch(Math.floor(entry / ways), entry % ways);
  }

  /** The entry that `insert` would give this key. */
  oldest(key: number): number {
    return this.firstEntry(key) + this.order.oldest(key % this.shape.sets);
  }

  /** Gives an absent key the oldest entry of its set, which becomes the newest. */
  insert(key: number): number {
    const entry = this.oldest(key);
    this.assign(entry, key);
    this.touch(entry);
    return entry;
  }
}
