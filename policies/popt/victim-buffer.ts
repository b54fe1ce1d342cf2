import type { Storage, Table } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';
import { INTERVAL_BITS } from './learner.ts';

export const INDEX_BITS = 11;
const LOW_BITS = 24;
/** Tags are stored plus 1. */
const EMPTY = 0;

/** The paper's DATC and NIF for some lines of each set: the accesses since a line's last use, and who made it. */
export class Stopwatches {
  readonly elapsed: Table;
  readonly starter: Table;

  constructor(
    storage: Storage,
    name: string,
    sets: number,
    readonly ways: number,
  ) {
    const entries = sets * ways;
    this.elapsed = storage.table(`${name} accesses since use`, { entries, bits: INTERVAL_BITS, saturate: true });
    this.starter = storage.table(`${name} predictor index`, { entries, bits: INDEX_BITS });
  }

  tick(set: number): void {
    const { elapsed, ways } = this;
    for (let entry = set * ways; entry < (set + 1) * ways; entry++) {
      elapsed.set(entry, Math.min(elapsed.max, elapsed.get(entry) + 1));
    }
  }

  start(entry: number, starter: number, elapsed = 0): void {
    this.starter.set(entry, starter);
    this.elapsed.set(entry, elapsed);
  }
}

/** Goes on measuring a few lines that have left each set. It holds no data. */
export class VictimBuffer {
  readonly watches: Stopwatches;
  private readonly tagLow: Table;
  private readonly tagHigh: Table;
  private readonly order: LruStack;

  constructor(
    storage: Storage,
    sets: number,
    private readonly ways: number,
    tagBits: number,
  ) {
    this.watches = new Stopwatches(storage, 'victim', sets, ways);
    this.tagLow = storage.table('victim tag, low', { entries: sets * ways, bits: LOW_BITS });
    this.tagHigh = storage.table('victim tag, high', { entries: sets * ways, bits: tagBits - LOW_BITS });
    this.order = new LruStack(storage, 'victim LRU depth', sets, ways);
  }

  /** The tag's entry in `watches`, or -1. */
  find(set: number, tag: number): number {
    const way = this.wayOf(set, tag + 1);
    return way < 0 ? -1 : set * this.ways + way;
  }

  free(entry: number): void {
    this.store(entry, EMPTY);
  }

  insert(set: number, tag: number, starter: number, elapsed: number): void {
    const empty = this.wayOf(set, EMPTY);
    const way = empty >= 0 ? empty : this.order.oldest(set);
    this.order.touch(set, way);
    this.store(set * this.ways + way, tag + 1);
    this.watches.start(set * this.ways + way, starter, elapsed);
  }

  private store(entry: number, stored: number): void {
    this.tagLow.set(entry, stored & this.tagLow.max);
    this.tagHigh.set(entry, Math.floor(stored / 2 ** LOW_BITS));
  }

  private wayOf(set: number, stored: number): number {
    const low = stored & this.tagLow.max;
    const high = Math.floor(stored / 2 ** LOW_BITS);
    for (let way = 0, entry = set * this.ways; way < this.ways; way++, entry++) {
      if (this.tagLow.get(entry) === low && this.tagHigh.get(entry) === high) return way;
    }
    return -1;
  }
}
