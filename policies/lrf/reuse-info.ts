import type { Storage, Table } from 'cachecup/policy';

export const SIGNATURE_BITS = 4;
export const COUNT_BITS = 2;

/** What the filter knows of each of some lines: the paper's MPC, RC and PRC. */
export class ReuseInfo {
  readonly signature: Table;
  readonly count: Table;
  readonly predicted: Table;

  constructor(storage: Storage, name: string, entries: number) {
    this.signature = storage.table(`${name} miss pc`, { entries, bits: SIGNATURE_BITS });
    this.count = storage.table(`${name} reuse count`, { entries, bits: COUNT_BITS, saturate: true });
    this.predicted = storage.table(`${name} predicted count`, { entries, bits: COUNT_BITS });
  }

  set(entry: number, signature: number, count: number, predicted: number): void {
    this.signature.set(entry, signature);
    this.count.set(entry, count);
    this.predicted.set(entry, predicted);
  }

  copy(entry: number, source: ReuseInfo, from: number): void {
    this.set(entry, source.signature.get(from), source.count.get(from), source.predicted.get(from));
  }
}

const LINE_BITS = 12;

/** The reuse count that a line last had, by its miss pc and the low bits of its number. It has no tags. */
export class ReusePredictor {
  private readonly counts: Table;

  constructor(storage: Storage, initial: number) {
    const entries = 1 << (SIGNATURE_BITS + LINE_BITS);
    this.counts = storage.table('reuse predictor', { entries, bits: COUNT_BITS, initial });
  }

  predict(signature: number, line: number): number {
    return this.counts.get(indexOf(signature, line));
  }

  train(signature: number, line: number, count: number): void {
    this.counts.set(indexOf(signature, line), count);
  }
}

function indexOf(signature: number, line: number): number {
  return (signature << LINE_BITS) | (line & ((1 << LINE_BITS) - 1));
}
