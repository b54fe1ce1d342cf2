import { allocate, Cells, trailing } from '../../../shared/engine/storage';

const WORD_SHIFT = 6;

/** A set of ever-rising positions, all within one ring's length, that yields its oldest. */
@unmanaged
export class RingSet {
  /** No member is older. */
  private oldest: i64;
  private count: i32;
  private wordMask: i32;

  /** The ring must be a power of two, and a word longer than the members ever spread. */
  static create(ringLength: i32): RingSet {
    const set = allocate<RingSet>(offsetof<RingSet>() + ringLength / 8);
    set.wordMask = (ringLength >> WORD_SHIFT) - 1;
    return set;
  }

  private get words(): Cells<u64> {
    return trailing<RingSet, Cells<u64>>(this);
  }

  get isEmpty(): bool {
    return this.count === 0;
  }

  add(position: i64): void {
    this.words[i32(position >> WORD_SHIFT) & this.wordMask] |= u64(1) << position;
    this.oldest = select(position, min(this.oldest, position), this.count === 0);
    this.count++;
  }

  takeOldest(): i64 {
    let index = this.oldest >> WORD_SHIFT;
    let word = this.words[i32(index) & this.wordMask];
    while (word === 0) word = this.words[i32(++index) & this.wordMask];
    this.words[i32(index) & this.wordMask] = word & (word - 1);
    const position = (index << WORD_SHIFT) | ctz(word);
    this.oldest = position;
    this.count--;
    return position;
  }
}
