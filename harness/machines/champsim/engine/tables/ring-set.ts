import { allocate, Cells, trailing } from '../../../shared/engine/storage';
import { bitsOf, endInWord, WORD_BITS, WORD_SHIFT, wordStart } from './bits';

/**
 * A set of ever-rising positions, all within one ring's length, that yields its oldest. A position may be marked ahead
 * of time, and counts as a member only once it is admitted. Those that are not must be the youngest.
 */
@unmanaged
export class RingSet {
  /** The start of a word. No member is older, and the last that were taken lay in it. */
  base: i64;
  private count: i32;
  private wordMask: i32;

  /** The ring must be a power of two, and a word longer than the marks ever spread. */
  static create(ringLength: i32): RingSet {
    const set = allocate<RingSet>(offsetof<RingSet>() + ringLength / 8);
    set.wordMask = (ringLength >> WORD_SHIFT) - 1;
    return set;
  }

  /** By place in the ring. */
  get words(): Cells<u64> {
    return trailing<RingSet, Cells<u64>>(this);
  }

  get isEmpty(): bool {
    return this.count === 0;
  }

  add(position: i64): void {
    this.addWord(position, u64(1) << position);
  }

  addWord(position: i64, bits: u64): void {
    this.words[this.indexOf(position)] |= bits;
    this.admit(position, i32(popcnt(bits)));
  }

  /** Marks just these of a stretch in one word. */
  mark(from: i64, end: i64, bits: u64): void {
    const index = this.indexOf(from);
    this.words[index] = (this.words[index] & ~bitsOf(from, end)) | bits;
  }

  /** Admits so many marked positions, of which none is older than `from`. */
  admit(from: i64, count: i32): void {
    const base = wordStart(from);
    const before = this.count;
    this.base = select(base, min(this.base, base), before === 0);
    this.count = before + count;
  }

  admitStretch(from: i64, end: i64): void {
    let position = from;
    do {
      const next = endInWord(position, end);
      this.admit(position, i32(popcnt(this.words[this.indexOf(position)] & bitsOf(position, next))));
      position = next;
    } while (position < end);
  }

  /** Takes up to `most` of the oldest, all from the word at `base`. Every member lies before `end`. */
  takeOldest(most: i32, end: i64): u64 {
    let base = this.base;
    while (this.words[this.indexOf(base)] === 0) base += WORD_BITS;
    const index = this.indexOf(base);
    const word = this.words[index];
    let taken = word & bitsOf(base, endInWord(base, end));
    if (i32(popcnt(taken)) > most) {
      let rest = taken;
      for (let left = most; left > 0; left--) rest &= rest - 1;
      taken ^= rest;
    }
    this.words[index] = word ^ taken;
    this.base = base;
    this.count -= i32(popcnt(taken));
    return taken;
  }

  private indexOf(position: i64): i32 {
    return i32(position >> WORD_SHIFT) & this.wordMask;
  }
}
