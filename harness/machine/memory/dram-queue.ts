import { Slot, SlotSet } from '../structures/slot-set.ts';

/** Some of a queue's slots, in no order. */
export class SlotList {
  readonly slots: Int32Array;
  size = 0;

  constructor(capacity: number) {
    this.slots = new Int32Array(capacity);
  }

  add(slot: number): void {
    this.slots[this.size++] = slot;
  }

  remove(slot: number): void {
    let place = 0;
    while (this.slots[place] !== slot) place++;
    this.slots[place] = this.slots[--this.size];
  }
}

const enum Filter {
  Size = 1024,
  Mask = Size - 1,
}

/** DRAM's read queue or its write queue. Stamps count from the start of the run, for a write may wait for ever. */
export class DramQueue {
  readonly lines: Float64Array;
  readonly banks: Uint8Array;
  readonly rows: Int32Array;
  readonly stamps: Float64Array;
  readonly requests: Int32Array;
  readonly waiting: SlotList;
  readonly started: SlotList;
  readonly free: SlotSet;
  /** How many lines here end in each pattern of bits, which spares nearly every search. */
  private readonly endings = new Uint16Array(Filter.Size);

  constructor(capacity: number) {
    this.lines = new Float64Array(capacity).fill(-1);
    this.banks = new Uint8Array(capacity);
    this.rows = new Int32Array(capacity);
    this.stamps = new Float64Array(capacity);
    this.requests = new Int32Array(capacity);
    this.waiting = new SlotList(capacity);
    this.started = new SlotList(capacity);
    this.free = SlotSet.full(capacity);
  }

  get size(): number {
    return this.waiting.size + this.started.size;
  }

  holds(line: number): boolean {
    return this.endings[line & Filter.Mask] > 0 && this.lines.includes(line);
  }

  add(line: number, stamp: number, request: number): void {
    const slot = this.free.takeLowest();
    this.lines[slot] = line;
    // The rank is bits 8-10 of the line number, the bank within it bits 0-2, and the row bits 11-25.
    this.banks[slot] = ((line >> 5) & 0b111_000) | (line & 0b111);
    this.rows[slot] = (line >> 11) & 0x7fff;
    this.stamps[slot] = stamp;
    this.requests[slot] = request;
    this.waiting.add(slot);
    this.endings[line & Filter.Mask]++;
  }

  removeStarted(slot: number): void {
    this.started.remove(slot);
    this.endings[this.lines[slot] & Filter.Mask]--;
    this.lines[slot] = -1;
    this.free.add(slot);
  }

  /** The one with the lower stamp, then the lower slot. `best` may be `None`. */
  older(best: number, slot: number): number {
    if (best === Slot.None) return slot;
    const lead = this.stamps[best] - this.stamps[slot];
    return lead > 0 || (lead === 0 && slot < best) ? slot : best;
  }

  oldestStarted(): number {
    const { slots, size } = this.started;
    let oldest: number = Slot.None;
    for (let place = 0; place < size; place++) oldest = this.older(oldest, slots[place]);
    return oldest;
  }
}
