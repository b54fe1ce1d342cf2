import { allocate, Cells } from '../../../shared/engine/storage';
import { MOST_OPERANDS } from '../core/instruction';
import { WORD_SHIFT } from '../tables/bits';
import { RingSet } from '../tables/ring-set';

const SOURCE_BITS = 2;
const NO_SOURCE = -1;

/** Who waits for whose result. A source is known by its instruction's place in the ring, and its number there. */
@unmanaged
export class Readers {
  private placeMask: i32;
  /** By place: the first source that waits for it, and how many of its own sources wait. */
  private firstWaiting: Cells<i32>;
  private missing: Cells<u8>;
  /** By source: the next that waits for the same instruction. */
  private nextWaiting: Cells<i32>;

  static create(ringLength: i32): Readers {
    const readers = allocate<Readers>(offsetof<Readers>());
    readers.placeMask = ringLength - 1;
    readers.firstWaiting = Cells.allocate<i32>(ringLength);
    readers.missing = Cells.allocate<u8>(ringLength);
    readers.nextWaiting = Cells.allocate<i32>(ringLength * MOST_OPERANDS);
    return readers;
  }

  /** A source that does not wait is linked to its own instruction, which `enter` undoes. That saves a branch. */
  link(reader: i64, number: i32, writer: i64, waits: bool): void {
    const source = ((i32(reader) & this.placeMask) << SOURCE_BITS) + number;
    const place = i32(select(writer, reader, waits)) & this.placeMask;
    this.nextWaiting[source] = this.firstWaiting[place];
    this.firstWaiting[place] = source;
  }

  /** Once its sources are linked. */
  enter(position: i64, missing: i32): void {
    const place = i32(position) & this.placeMask;
    this.firstWaiting[place] = NO_SOURCE;
    this.missing[place] = u8(missing);
  }

  /** These bits of the word at `base` have completed. Readers that now miss nothing are executable once scheduled. */
  wake(base: i64, completed: u64, executable: RingSet, scheduled: i64): void {
    const placeMask = this.placeMask;
    const missing = this.missing;
    const nextWaiting = this.nextWaiting;
    const first = i32(base) & placeMask;
    const span = i32(scheduled - base);
    let woken = 0;
    let bits = completed;
    do {
      for (let source = this.firstWaiting[first + i32(ctz(bits))]; source !== NO_SOURCE; source = nextWaiting[source]) {
        const place = source >>> SOURCE_BITS;
        const left = i32(missing[place]) - 1;
        missing[place] = u8(left);
        executable.words[place >>> WORD_SHIFT] |= u64(left === 0) << place;
        woken += i32(left === 0) & i32(((place - first) & placeMask) < span);
      }
      bits &= bits - 1;
    } while (bits !== 0);
    executable.admit(base, woken);
  }
}
