import { allocate, Cells, trailing } from './storage';

const WORD_SHIFT = 6;
const WORDS = 16;

/** A set of slot numbers below 4096 that yields its lowest without a scan. */
@unmanaged
export class SlotSet {
  /** A bit for each word that is not 0. */
  private occupied: u64;

  static create(slots: i32): SlotSet {
    return allocate<SlotSet>(offsetof<SlotSet>() + ((slots >>> WORD_SHIFT) + 1) * sizeof<u64>());
  }

  private get words(): Cells<u64> {
    return trailing<SlotSet, Cells<u64>>(this);
  }

  get isEmpty(): bool {
    return this.occupied === 0;
  }

  fill(slots: i32): void {
    for (let slot = 0; slot < slots; slot++) this.add(slot);
  }

  add(slot: i32): void {
    this.words[slot >>> WORD_SHIFT] |= u64(1) << slot;
    this.occupied |= u64(1) << (slot >>> WORD_SHIFT);
  }

  takeLowest(): i32 {
    const occupied = this.occupied;
    const index = i32(ctz(occupied));
    const word = this.words[index];
    const rest = word & (word - 1);
    this.words[index] = rest;
    this.occupied = select(occupied, occupied & (occupied - 1), rest !== 0);
    return (index << WORD_SHIFT) | i32(ctz(word));
  }

  /** The set is kept in words of 64 slots. This is the first slot of the lowest word that holds any. */
  get lowestWordStart(): i32 {
    return i32(ctz(this.occupied)) << WORD_SHIFT;
  }

  /** Takes all of that word's slots, as bits: the quicker way to empty the set. */
  takeLowestWord(): u64 {
    const occupied = this.occupied;
    const index = i32(ctz(occupied));
    const word = this.words[index];
    this.words[index] = 0;
    this.occupied = occupied & (occupied - 1);
    return word;
  }
}

/** Of a set of 1024 slots. */
export const SLOT_SET_BYTES = i32(offsetof<SlotSet>() + WORDS * sizeof<u64>());
