import type { Storage, Table } from 'cachecup/policy';
import { crcHash } from '../hash.ts';
import { LruStack } from '../lru-stack.ts';

export const NO_ENTRY = -1;

const WAYS = 8;
const TAG_BITS = 8;
const VALID = 1 << TAG_BITS;
const LINES_A_PAGE = 64;

export interface AccessSamplerShape {
  /** A multiple of 8, by which line numbers are divided to find their place. */
  readonly baseEntries: number;
  /** The sampler has this many times `baseEntries`. */
  readonly scale: number;
  /** The share of the cache's sets that are sampled. */
  readonly density: number;
  readonly timeBits: number;
}

/**
 * Hawkeye's sampler: an 8-way LRU cache, common to all sampled sets, of when each line was last accessed. A policy
 * keeps whatever else it knows of that access in tables of its own, with `entries` entries.
 */
export class AccessSampler {
  readonly entries: number;
  readonly times: Table;
  private readonly tags: Table;
  private readonly order: LruStack;
  private readonly groups: number;
  private readonly modulus: number;
  private readonly linesATag: number;

  constructor(storage: Storage, { baseEntries, scale, density, timeBits }: AccessSamplerShape) {
    this.entries = baseEntries * scale;
    this.groups = this.entries / WAYS;
    this.modulus = Math.max(baseEntries, this.groups);
    // The authors tag by page, which would confuse neighbouring lines where sampled sets lie close together.
    this.linesATag = density <= 1 / 32 ? LINES_A_PAGE : 1;
    this.tags = storage.table('sampler tag and valid bit', { entries: this.entries, bits: TAG_BITS + 1 });
    this.times = storage.table('sampler time', { entries: this.entries, bits: timeBits });
    this.order = new LruStack(storage, 'sampler LRU depth', this.groups, WAYS);
  }

  /** The entry that holds this line, or `NO_ENTRY`. */
  find(line: number): number {
    const start = this.groupOf(line) * WAYS;
    const way = this.tags.find(this.tagOf(line), start, WAYS);
    return way < 0 ? NO_ENTRY : start + way;
  }

  /** The entry that this line would replace. */
  victim(line: number): number {
    const group = this.groupOf(line);
    return group * WAYS + this.order.oldest(group);
  }

  isValid(entry: number): boolean {
    return this.tags.get(entry) >= VALID;
  }

  /** Notes an access in the entry that `find` or `victim` gave. */
  record(entry: number, line: number, time: number): void {
    this.tags.set(entry, this.tagOf(line));
    this.times.set(entry, time);
    this.order.touch(Math.floor(entry / WAYS), entry % WAYS);
  }

  private groupOf(line: number): number {
    return Math.floor(((line % this.modulus) * this.groups) / this.modulus);
  }

  private tagOf(line: number): number {
    const region = Math.floor(line / this.linesATag);
    return VALID | (crcHash(region >>> 0, Math.floor(region / 2 ** 32)) & (VALID - 1));
  }
}
