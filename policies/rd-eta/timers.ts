import { bitsFor, type Storage, type Table } from 'cachecup/policy';
import { BUCKET_BITS, longestDistanceOf, TIME_BITS } from './predictor.ts';

/** Two times for each line, in one unit: since its last use (decay), and until its next (ETA). */
export interface LineTimers {
  /** Counts a demand access, and returns the time. */
  tick(): number;
  restart(line: number, bucket: number): void;
  decay(line: number): number;
  eta(line: number): number;
}

/** The paper's concept: a whole timestamp for each line. */
export class Timestamps implements LineTimers {
  private readonly clock: Table;
  private readonly stamps: Table;
  private readonly buckets: Table;

  constructor(storage: Storage, lines: number) {
    this.clock = storage.table('demand accesses', { entries: 1, bits: Infinity });
    this.stamps = storage.table('timestamp', { entries: lines, bits: Infinity });
    this.buckets = storage.table('predicted bucket', { entries: lines, bits: BUCKET_BITS });
  }

  tick(): number {
    return this.clock.add(0, 1);
  }

  restart(line: number, bucket: number): void {
    this.stamps.set(line, this.clock.get(0));
    this.buckets.set(line, bucket);
  }

  decay(line: number): number {
    return this.clock.get(0) - this.stamps.get(line);
  }

  eta(line: number): number {
    return Math.max(longestDistanceOf(this.buckets.get(line)) - this.decay(line), 0);
  }
}

/** The finest step of a counter is this share of the cache's lines: 256 accesses at 2 MiB. */
const LINES_PER_FINEST_STEP = 128;

/**
 * The paper's hardware: two counters for each line, which hold buckets. One at bucket b steps whenever the clock
 * reaches a multiple of 2^b. As the paper allows, the lowest buckets are dropped: they all read 0.
 */
export class LogCounters implements LineTimers {
  private readonly clock: Table;
  private readonly decays: Table;
  private readonly etas: Table;
  private readonly finest: number;

  constructor(
    storage: Storage,
    lines: number,
    private readonly topBucket: number,
  ) {
    this.clock = storage.table('demand accesses', { entries: 1, bits: TIME_BITS });
    this.decays = storage.table('decay', { entries: lines, bits: BUCKET_BITS });
    this.etas = storage.table('ETA', { entries: lines, bits: BUCKET_BITS });
    this.finest = Math.min(bitsFor(lines / LINES_PER_FINEST_STEP), topBucket);
  }

  tick(): number {
    const now = (this.clock.get(0) + 1) & this.clock.max;
    this.clock.set(0, now);
    const trailingZeros = now === 0 ? TIME_BITS : 31 - Math.clz32(now & -now);
    if (trailingZeros >= this.finest) this.stepUpTo(trailingZeros);
    return now;
  }

  restart(line: number, bucket: number): void {
    this.decays.set(line, 0);
    this.etas.set(line, bucket < this.finest ? 0 : bucket);
  }

  decay(line: number): number {
    return this.decays.get(line);
  }

  eta(line: number): number {
    return this.etas.get(line);
  }

  private stepUpTo(bucket: number): void {
    const { decays, etas, finest, topBucket } = this;
    for (let line = 0; line < decays.entries; line++) {
      const decay = decays.get(line);
      if (decay <= bucket && decay < topBucket) decays.set(line, Math.max(decay + 1, finest));
      const eta = etas.get(line);
      if (eta <= bucket && eta > 0) etas.set(line, eta > finest ? eta - 1 : 0);
    }
  }
}
