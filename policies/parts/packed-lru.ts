import type { Storage, Table } from 'cachecup/policy';

export const PACKED_WAYS = 16;
const EACH_NIBBLE = 0x11111111;
const OLDEST_SHIFT = 28;

/** The nibbles of `word` up to and including the lowest that holds `way`, as a mask; 0 if none holds it. */
function maskThrough(word: number, way: number): number {
  const difference = word ^ Math.imul(way, EACH_NIBBLE);
  // Subtracting 1 from each nibble borrows first at the lowest one that is 0.
  const borrows = (difference - EACH_NIBBLE) & ~difference & (EACH_NIBBLE << 3);
  return borrows === 0 ? 0 : borrows ^ (borrows - 1);
}

function shiftIn(word: number, way: number, mask: number): number {
  return (word & ~mask) | (((word << 4) | way) & mask);
}

/**
 * The order of an `LruStack` of 16 ways, in the same number of bits but with no loop: each set lists its ways from
 * newest to oldest, 4 bits each, in two words.
 */
export class PackedLru {
  private readonly words: Table;

  constructor(storage: Storage, name: string, sets: number) {
    const initial = (index: number): number => (index % 2 === 0 ? 0x76543210 : 0xfedcba98 | 0);
    this.words = storage.table(name, { entries: 2 * sets, bits: 32, signed: true, initial });
  }

  oldest(set: number): number {
    return this.words.get(2 * set + 1) >>> OLDEST_SHIFT;
  }

  /** Makes a way the most recent. */
  touch(set: number, way: number): void {
    const { words } = this;
    const newer = words.get(2 * set);
    const mask = maskThrough(newer, way);
    words.set(2 * set, shiftIn(newer, way, mask || -1));
    if (mask !== 0) return;
    const older = words.get(2 * set + 1);
    words.set(2 * set + 1, shiftIn(older, newer >>> OLDEST_SHIFT, maskThrough(older, way)));
  }
}
