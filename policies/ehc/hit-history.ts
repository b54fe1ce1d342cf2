import type { Storage, Table } from 'cachecup/policy';
import { ABSENT, LruTags } from '../parts/tag-directory.ts';

export const HIT_COUNT_BITS = 3;

const SETS_PER_CORE = 128;
/** What the authors' entry clears a new entry's counts to. */
const CLEARED_COUNT = 1;

/** The hit history table (HHT): for each key, the hit counts of the two latest stays that ended. */
export class HitHistory {
  private readonly keys: LruTags;
  private readonly latest: Table;
  private readonly previous: Table;

  constructor(
    storage: Storage,
    cores: number,
    private readonly expectedOfUnknown: number,
  ) {
    this.keys = new LruTags(storage, 'HHT', { sets: SETS_PER_CORE * cores, ways: 16, tagBits: 20 });
    const shape = { entries: this.keys.entries, bits: HIT_COUNT_BITS };
    this.latest = storage.table('HHT latest hit count', shape);
    this.previous = storage.table('HHT previous hit count', shape);
  }

  /** The mean of the two counts, which may end in a half. */
  expectedHits(key: number): number {
    const entry = this.keys.find(key);
    return entry === ABSENT ? this.expectedOfUnknown : (this.latest.get(entry) + this.previous.get(entry)) / 2;
  }

  report(key: number, hits: number): void {
    let entry = this.keys.find(key);
    if (entry === ABSENT) {
      entry = this.keys.insert(key);
      this.latest.set(entry, CLEARED_COUNT);
    }
    this.keys.touch(entry);
    this.previous.set(entry, this.latest.get(entry));
    this.latest.set(entry, hits);
  }
}
