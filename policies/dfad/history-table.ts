import type { Storage, Table } from 'cachecup/policy';
import { ABSENT, Tags } from '../parts/tag-directory.ts';
import { CODE_BITS } from './countdowns.ts';

export const ENTRY_BITS = 8;
/** Never given out, so that a line can use it to name no entry. */
export const NO_ENTRY = 0;

const WAYS = 4;
const CONFIDENT_FROM = 2;

/** The last distances of the busiest instructions, in the paper's 256 entries of 35 bits. */
export class HistoryTable {
  private readonly keys: Tags;
  private readonly predictions: Table;
  private readonly lastSeen: Table;
  private readonly usage: Table;

  constructor(
    storage: Storage,
    private readonly firstCode: number,
  ) {
    const entries = 1 << ENTRY_BITS;
    this.keys = new Tags(storage, 'history', { sets: entries / WAYS, ways: WAYS, tagBits: 26 });
    this.predictions = storage.table('history prediction', { entries, bits: CODE_BITS });
    this.lastSeen = storage.table('history last seen', { entries, bits: CODE_BITS });
    this.usage = storage.table('history usage', { entries, bits: 2, saturate: true });
  }

  find(key: number): number {
    const entry = this.keys.find(key);
    return entry === ABSENT ? NO_ENTRY : entry;
  }

  /** Takes a free entry of the key's set, or else the least useful. */
  insert(key: number): number {
    const first = this.keys.firstEntry(key);
    let entry = first + WAYS - 1;
    for (let rival = entry - 1; rival >= first && rival !== NO_ENTRY; rival--) {
      if (this.worth(rival) < this.worth(entry)) entry = rival;
    }
    this.keys.assign(entry, key);
    this.predictions.set(entry, this.firstCode);
    this.lastSeen.set(entry, this.firstCode);
    this.usage.set(entry, 0);
    return entry;
  }

  prediction(entry: number): number {
    return this.predictions.get(entry);
  }

  isConfident(entry: number): boolean {
    return this.usage.get(entry) >= CONFIDENT_FROM;
  }

  /** A code becomes the prediction only when it is seen twice in a row. */
  train(entry: number, code: number): void {
    this.usage.add(entry, code === this.predictions.get(entry) ? 1 : -1);
    if (code === this.lastSeen.get(entry)) this.predictions.set(entry, code);
    this.lastSeen.set(entry, code);
  }

  private worth(entry: number): number {
    return this.keys.isValid(entry) ? this.usage.get(entry) : -1;
  }
}
