import { allocate } from '../../../shared/engine/storage';
import { bitsOf, endInWord, WORD_BITS, WORD_SHIFT, wordStart } from '../tables/bits';

export const enum Mark {
  Branch,
  /** It has a load or a store. */
  Memory,
  /** Its pc is not in the line, or the DIB window, of the instruction before. */
  NewLine,
  NewWindow,
  /** From its DIB check until it is fetched, and until it is decoded. */
  Unfetched,
  DibMiss,
  Completed,
}

/** The marks of 64 instructions share one line of the host's cache. */
const ROW_BYTES = 64;

/** A bit for each `Mark` of each instruction in a core's ring. A stretch runs from `from` to just before `end`. */
@unmanaged
export class Marks {
  private rowMask: i32;

  static create(ringLength: i32): Marks {
    const rows = ringLength >> WORD_SHIFT;
    const marks = allocate<Marks>((1 + rows) * ROW_BYTES);
    marks.rowMask = rows - 1;
    return marks;
  }

  /** The word that holds this position. */
  word(mark: Mark, position: i64): u64 {
    return load<u64>(this.addressOf(mark, position), ROW_BYTES);
  }

  has(mark: Mark, position: i64): bool {
    return ((this.word(mark, position) >> position) & 1) !== 0;
  }

  /** The first in the stretch that has the mark, or `end`. */
  first(mark: Mark, from: i64, end: i64): i64 {
    return this.firstUnlike(mark, from, end, 0);
  }

  firstWithout(mark: Mark, from: i64, end: i64): i64 {
    return this.firstUnlike(mark, from, end, u64.MAX_VALUE);
  }

  addWord(mark: Mark, position: i64, bits: u64): void {
    this.setWord(mark, position, this.word(mark, position) | bits);
  }

  /** Marks just these of a stretch in one word. */
  write(mark: Mark, from: i64, end: i64, bits: u64): void {
    this.setWord(mark, from, (this.word(mark, from) & ~bitsOf(from, end)) | bits);
  }

  /** Gives the mark to all of a stretch, or to none. */
  fill(mark: Mark, from: i64, end: i64, isMarked: bool): void {
    for (let position = from; position < end; ) {
      const next = endInWord(position, end);
      this.write(mark, position, next, isMarked ? bitsOf(position, next) : 0);
      position = next;
    }
  }

  count(mark: Mark, from: i64, end: i64): i32 {
    let count = 0;
    for (let position = from; position < end; ) {
      const next = endInWord(position, end);
      count += i32(popcnt(this.word(mark, position) & bitsOf(position, next)));
      position = next;
    }
    return count;
  }

  private firstUnlike(mark: Mark, from: i64, end: i64, like: u64): i64 {
    let position = from;
    let bits = (this.word(mark, position) ^ like) >> position;
    while (i32(bits === 0) & i32(wordStart(position) + WORD_BITS < end)) {
      position = wordStart(position) + WORD_BITS;
      bits = this.word(mark, position) ^ like;
    }
    return min(position + ctz(bits), end);
  }

  private setWord(mark: Mark, position: i64, bits: u64): void {
    store<u64>(this.addressOf(mark, position), bits, ROW_BYTES);
  }

  private addressOf(mark: Mark, position: i64): usize {
    return changetype<usize>(this) + (i32(position >> WORD_SHIFT) & this.rowMask) * ROW_BYTES + mark * sizeof<u64>();
  }
}
