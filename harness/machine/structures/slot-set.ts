export const enum Slot {
  None = -1,
}

/** A set of slot numbers below 1024 that yields its lowest without a scan. */
export class SlotSet {
  private readonly words = new Int32Array(32);
  /** A bit for each word that is not 0. */
  private occupied = 0;

  static full(slots: number): SlotSet {
    const set = new SlotSet();
    for (let slot = 0; slot < slots; slot++) set.add(slot);
    return set;
  }

  get isEmpty(): boolean {
    return this.occupied === 0;
  }

  add(slot: number): void {
    this.words[(slot >> 5) & 31] |= 1 << slot;
    this.occupied |= 1 << (slot >> 5);
  }

  takeLowest(): number {
    const { occupied, words } = this;
    const index = (31 - Math.clz32(occupied & (0 - occupied))) & 31;
    const word = words[index];
    const rest = word & (word - 1);
    words[index] = rest;
    this.occupied = occupied ^ (+(rest === 0) << index);
    return (index << 5) | (31 - Math.clz32(word ^ rest));
  }
}
