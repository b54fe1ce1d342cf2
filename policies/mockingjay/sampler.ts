import { type Access, bitsFor, PREFETCH, type Storage, type Table } from 'cachecup/policy';
import { SampledSets, UNSAMPLED } from '../parts/set-sampling.ts';
import { ABSENT, Tags } from '../parts/tag-directory.ts';
import { type DistancePredictor, NEVER } from './predictor.ts';

const GROUP_BITS = 4;
const GROUP_WAYS = 5;
const CLOCK_BITS = 8;
const CLOCK_MASK = (1 << CLOCK_BITS) - 1;

/** One set in 64, but at least 32: those whose lowest bits repeat as their highest. */
export function sampledSets(sets: number): SampledSets {
  const count = Math.min(sets, Math.max(32, sets / 64));
  return new SampledSets(sets, (set) => set % (sets / count) === Math.floor(set / count));
}

/** Remembers the latest accesses to a few sets, bypassed or not, and teaches the predictor their reuse distances. */
export class ReuseSampler {
  private readonly sampled: SampledSets;
  private readonly tags: Tags;
  private readonly signatures: Table;
  private readonly times: Table;
  private readonly clocks: Table;
  private readonly prefetchPenalty: number;

  constructor(
    storage: Storage,
    private readonly sets: number,
    cores: number,
    private readonly predictor: DistancePredictor,
  ) {
    this.sampled = sampledSets(sets);
    // A line whose next use is a prefetch is worth less, since the prefetch would fetch it anyway.
    this.prefetchPenalty = cores === 1 ? 2 : 1.5;
    const groups = this.sampled.count << GROUP_BITS;
    const tagBits = Math.max(8, 21 - bitsFor(sets));
    this.tags = new Tags(storage, 'sampler', { sets: groups, ways: GROUP_WAYS, tagBits });
    const { entries } = this.tags;
    this.signatures = storage.table('sampler signature', { entries, bits: predictor.signatureBits });
    this.times = storage.table('sampler time', { entries, bits: CLOCK_BITS });
    this.clocks = storage.table('sampled set clock', { entries: this.sampled.count, bits: CLOCK_BITS });
  }

  observe(access: Access, signature: number): void {
    const sample = this.sampled.indexOf(access.set);
    if (sample === UNSAMPLED) return;
    const key = Math.floor(access.line / this.sets) * this.sampled.count + sample;
    const now = this.clocks.get(sample);
    this.measureReuse(key, now, access.type === PREFETCH ? this.prefetchPenalty : 1);
    const entry = this.makeRoom(this.tags.firstEntry(key), now);
    this.tags.assign(entry, key);
    this.signatures.set(entry, signature);
    this.times.set(entry, now);
    this.clocks.set(sample, (now + 1) & CLOCK_MASK);
  }

  private measureReuse(key: number, now: number, penalty: number): void {
    const entry = this.tags.find(key);
    if (entry === ABSENT || this.age(entry, now) > NEVER) return;
    this.predictor.observeReuse(this.signatures.get(entry), Math.floor(this.age(entry, now) * penalty));
    this.tags.invalidate(entry);
  }

  /** Expires the group's overdue entries, and its oldest if none is free even then. Returns a free one. */
  private makeRoom(first: number, now: number): number {
    let free = ABSENT;
    let oldest = first;
    for (let entry = first; entry < first + GROUP_WAYS; entry++) {
      if (this.tags.isValid(entry) && this.age(entry, now) > NEVER) this.expire(entry);
      if (!this.tags.isValid(entry)) free = entry;
      else if (this.age(entry, now) > this.age(oldest, now)) oldest = entry;
    }
    if (free !== ABSENT) return free;
    this.expire(oldest);
    return oldest;
  }

  private expire(entry: number): void {
    this.predictor.lengthen(this.signatures.get(entry));
    this.tags.invalidate(entry);
  }

  private age(entry: number, now: number): number {
    return (now - this.times.get(entry)) & CLOCK_MASK;
  }
}
