import type { Storage, Table } from 'cachecup/policy';

export const PC_HASH_BITS = 30;
export const FEATURE_BITS = 4;

const EMPTY = 0;
const VALID = 1 << PC_HASH_BITS;

/** The last few distinct pcs of each core, as hashes, the latest first. */
export class PcHistory {
  private readonly pcs: Table;

  constructor(
    storage: Storage,
    cores: number,
    private readonly length: number,
  ) {
    this.pcs = storage.table('pc history', { entries: cores * length, bits: PC_HASH_BITS + 1 });
  }

  push(core: number, pcHash: number): void {
    const { pcs, length } = this;
    const start = core * length;
    const found = pcs.find(VALID | pcHash, start, length);
    for (let index = start + (found < 0 ? length - 1 : found); index > start; index--) {
      pcs.set(index, pcs.get(index - 1));
    }
    pcs.set(start, VALID | pcHash);
  }

  /** The top 4 bits of each hash, side by side. An empty place repeats the one before it, and so adds nothing. */
  features(core: number): number {
    let features = 0;
    let feature = 0;
    for (let index = core * this.length; index < (core + 1) * this.length; index++) {
      const pc = this.pcs.get(index);
      if (pc !== EMPTY) feature = (pc - VALID) >> (PC_HASH_BITS - FEATURE_BITS);
      features = (features << FEATURE_BITS) | feature;
    }
    return features;
  }
}
