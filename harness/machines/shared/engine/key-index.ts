import { Entry } from './fifo';
import { Cells } from './storage';

const BUCKETS = 256;

export const KEY_INDEX_BYTES = i32(BUCKETS * sizeof<usize>());

/** Finds entries by key. Each bucket chains its entries from the newest. */
@unmanaged
export class KeyIndex<T extends Entry> {
  private get buckets(): Cells<Entry | null> {
    return changetype<Cells<Entry | null>>(this);
  }

  /** The newest with this key. */
  find(key: u64): T | null {
    return firstWithKey<T>(this.buckets[bucketOf(key)], key);
  }

  /** The next older one with the same key. */
  findAnother(entry: T): T | null {
    return firstWithKey<T>(entry.nextInBucket, entry.key);
  }

  add(entry: T): void {
    const bucket = bucketOf(entry.key);
    entry.nextInBucket = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  remove(entry: T): void {
    const bucket = bucketOf(entry.key);
    let before = changetype<Entry>(this.buckets[bucket]);
    if (before === entry) {
      this.buckets[bucket] = entry.nextInBucket;
      return;
    }
    while (before.nextInBucket !== entry) before = changetype<Entry>(before.nextInBucket);
    before.nextInBucket = entry.nextInBucket;
  }
}

function bucketOf(key: u64): i32 {
  return i32(key) & (BUCKETS - 1);
}

function firstWithKey<T>(chain: Entry | null, key: u64): T | null {
  let entry = chain;
  while (entry !== null && entry.key !== key) entry = entry.nextInBucket;
  return changetype<T | null>(entry);
}
