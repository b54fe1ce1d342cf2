import { SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocate, allocateRows, isBefore } from '../../../shared/engine/storage';
import { Request } from '../channel/request';
import { Bank } from './banks';
import { Time } from './timing';

/** What a free slot has for a line. */
const NO_LINE: u64 = u64.MAX_VALUE;

@unmanaged
export class Slot {
  line: u64;
  stamp: Time;
  row: i64;
  request: Request;
  bank: Bank;
  owner: Slots;
  number: i32;
}

/** A channel's read slots, or its write slots. */
@unmanaged
export class Slots {
  used: i32;
  /** Those of them that keep a bank busy. */
  started: i32;
  /** Those taken in this turn, which have yet to be checked against the rest. */
  fresh: SlotSet;
  private vacant: SlotSet;
  private first: Slot;
  /** None from here on is in use. */
  private end: Slot;

  static create(size: i32): Slots {
    const slots = allocate<Slots>(offsetof<Slots>());
    slots.fresh = SlotSet.create(size);
    slots.vacant = SlotSet.create(size);
    slots.vacant.fill(size);
    slots.first = allocateRows<Slot>(size);
    slots.end = slots.first;
    for (let number = 0; number < size; number++) {
      slots.at(number).number = number;
      slots.at(number).owner = slots;
    }
    return slots;
  }

  get isFull(): bool {
    return this.vacant.isEmpty;
  }

  at(number: i32): Slot {
    return ahead(this.first, number);
  }

  /** Gives the request the lowest free slot. */
  occupy(request: Request): Slot {
    const slot = this.at(this.vacant.takeLowest());
    slot.line = request.key;
    slot.request = request;
    this.fresh.add(slot.number);
    this.used++;
    if (slot === this.end) this.end = ahead(slot);
    return slot;
  }

  vacate(slot: Slot): Request {
    slot.line = NO_LINE;
    this.vacant.add(slot.number);
    this.used--;
    while (this.end !== this.first && ahead(this.end, -1).line === NO_LINE) this.end = ahead(this.end, -1);
    return slot.request;
  }

  /** The lowest slot, other than the one given, that holds its line. */
  findAnother(given: Slot): Slot | null {
    const line = given.line;
    for (let slot = this.first; isBefore(slot, this.end); slot = ahead(slot)) {
      if (slot.line === line && slot !== given) return slot;
    }
    return null;
  }

  /** Of those whose bank is not busy, the one with the lowest stamp and then the highest slot. */
  oldestStartable(): Slot | null {
    let oldest = this.end;
    let stamp = u64.MAX_VALUE;
    for (let slot = this.first; isBefore(slot, this.end); slot = ahead(slot)) {
      const isBetter = i32(slot.line !== NO_LINE) & i32(slot.bank.slot === null) & i32(slot.stamp <= stamp);
      oldest = select(slot, oldest, isBetter !== 0);
      stamp = select(slot.stamp, stamp, isBetter !== 0);
    }
    return oldest === this.end ? null : oldest;
  }
}
