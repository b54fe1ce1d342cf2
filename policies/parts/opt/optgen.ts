import { bitsFor, type Storage, type Table } from 'cachecup/policy';

export interface OptGenShape {
  /** How many sets are sampled. Methods take a set's number among them. */
  readonly samples: number;
  /** The cache's associativity. A set's last 8 x `ways` accesses are remembered, rounded up to a power of two. */
  readonly ways: number;
  /** How many lines a set may hold at once. `ways` by default. */
  readonly capacity?: number;
}

/**
 * OPTgen (Jain and Lin, ISCA 2016) works out whether Belady's policy would have kept a line between two of its uses.
 * For each recent access to a sampled set it counts the lines that were being kept at the time.
 */
export class OptGen {
  /** The width of a time. Clocks wrap after eight windows. */
  readonly timeBits: number;
  private readonly window: number;
  private readonly capacity: number;
  private readonly occupancy: Table;
  private readonly clocks: Table;

  constructor(storage: Storage, { samples, ways, capacity = ways }: OptGenShape) {
    const window = 2 ** bitsFor(8 * ways);
    this.window = window;
    this.capacity = capacity;
    this.timeBits = bitsFor(8 * window);
    this.occupancy = storage.table('OPTgen occupancy', { entries: samples * window, bits: bitsFor(capacity + 1) });
    this.clocks = storage.table('OPTgen clock', { entries: samples, bits: this.timeBits });
  }

  now(sample: number): number {
    return this.clocks.get(sample);
  }

  /** How many accesses the set has had since `time`. */
  age(sample: number, time: number): number {
    return (this.now(sample) - time) & this.clocks.max;
  }

  /**
   * Says whether there was room for a line from `time` until now, and if so takes it. As in the authors' code, an
   * interval of exactly one window covers no slot, so it always fits.
   */
  keep(sample: number, time: number): boolean {
    const age = this.age(sample, time);
    if (age > this.window) return false;
    const end = time + (age % this.window);
    for (let then = time; then < end; then++) {
      if (this.occupancy.get(this.slot(sample, then)) >= this.capacity) return false;
    }
    for (let then = time; then < end; then++) this.occupancy.add(this.slot(sample, then), 1);
    return true;
  }

  /** Ends the current access. */
  tick(sample: number): void {
    const now = this.now(sample);
    this.occupancy.set(this.slot(sample, now), 0);
    this.clocks.set(sample, (now + 1) & this.clocks.max);
  }

  private slot(sample: number, time: number): number {
    return sample * this.window + (time & (this.window - 1));
  }
}
