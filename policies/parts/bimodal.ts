import { bitsFor, type Storage, type Table } from 'cachecup/policy';

/** The throttle of BIP and BRRIP: it counts fills, and singles out one in every `period`. */
export class Bimodal {
  private readonly fills: Table;

  constructor(
    storage: Storage,
    counters = 1,
    private readonly period = 32,
  ) {
    this.fills = storage.table('bimodal fills', { entries: counters, bits: bitsFor(period) });
  }

  /** Counts a fill, and says whether it is the one to keep for longer. */
  next(counter = 0): boolean {
    const count = (this.fills.get(counter) + 1) % this.period;
    this.fills.set(counter, count);
    return count === 0;
  }
}
