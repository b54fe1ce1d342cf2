import { bitsFor, type Storage, type Table } from 'cachecup/policy';
import { type SampledSets, UNSAMPLED } from './set-sampling.ts';

export const SIGNATURE_BITS = 14;

export interface SignatureHistoryShape {
  /** The sets whose lines train the counters. */
  readonly sampled: SampledSets;
  readonly ways: number;
  readonly cores: number;
  readonly counterBits: number;
}

/**
 * SHiP's predictor. Each core has a counter for every signature, from 1, and each line of a sampled set remembers
 * whose counter its fate will move.
 */
export class SignatureHistory {
  readonly highest: number;
  private readonly sampled: SampledSets;
  private readonly ways: number;
  private readonly counters: Table;
  private readonly owners: Table;
  private readonly reused: Table;

  constructor(storage: Storage, { sampled, ways, cores, counterBits }: SignatureHistoryShape) {
    const lines = sampled.count * ways;
    this.sampled = sampled;
    this.ways = ways;
    this.counters = storage.table('SHCT', {
      entries: cores << SIGNATURE_BITS,
      bits: counterBits,
      initial: 1,
      saturate: true,
    });
    this.owners = storage.table('line signature', { entries: lines, bits: SIGNATURE_BITS + bitsFor(cores) });
    this.reused = storage.table('line reused', { entries: lines, bits: 1 });
    this.highest = this.counters.max;
  }

  counter(core: number, signature: number): number {
    return this.counters.get((core << SIGNATURE_BITS) + signature);
  }

  /** The number by which the methods below know a line, or `UNSAMPLED`. */
  line(set: number, way: number): number {
    const sample = this.sampled.indexOf(set);
    return sample === UNSAMPLED ? UNSAMPLED : sample * this.ways + way;
  }

  fill(line: number, core: number, signature: number): void {
    this.owners.set(line, (core << SIGNATURE_BITS) + signature);
    this.reused.set(line, 0);
  }

  isReused(line: number): boolean {
    return this.reused.get(line) === 1;
  }

  markReused(line: number): void {
    this.reused.set(line, 1);
  }

  /** Moves the counter of the core and signature that filled the line. */
  train(line: number, amount: number): void {
    this.counters.add(this.owners.get(line), amount);
  }
}
