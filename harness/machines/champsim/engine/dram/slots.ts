import { createFifo, Entry, Fifo } from '../../../shared/engine/fifo';
import { SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocate, allocateRows, isBefore } from '../../../shared/engine/storage';
import { Request } from '../channel/request';
import { Bank } from './banks';
import { Time } from './timing';

/** What a free slot has for a line. */
const NO_LINE: u64 = u64.MAX_VALUE;

/** Its key is its line, and `readyAt` is its stamp. */
@unmanaged
export class Slot extends Entry {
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
  /** Those not started, by lowest stamp and then highest slot. */
  waiting: Fifo<Slot>;
  private latestStamp: Time;
  /** Those taken in this turn, which have yet to be checked against the rest. */
  fresh: SlotSet;
  private vacant: SlotSet;
  private first: Slot;
  /** None from here on is in use. */
  private end: Slot;

  static create(size: i32): Slots {
    const slots = allocate<Slots>(offsetof<Slots>());
    slots.waiting = createFifo<Slot>();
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
    slot.key = request.key;
    slot.request = request;
    this.fresh.add(slot.number);
    this.used++;
    if (slot === this.end) this.end = ahead(slot);
    return slot;
  }

  vacate(slot: Slot): Request {
    slot.key = NO_LINE;
    this.vacant.add(slot.number);
    this.used--;
    while (this.end !== this.first && ahead(this.end, -1).key === NO_LINE) this.end = ahead(this.end, -1);
    return slot.request;
  }

  /** The lowest slot, other than the one given, that holds its line. */
  findAnother(given: Slot): Slot | null {
    const line = given.key;
    for (let slot = this.first; isBefore(slot, this.end); slot = ahead(slot)) {
      if (slot.key === line && slot !== given) return slot;
    }
    return null;
  }

  /** Stamps it, and lets it wait to be started. */
  enqueue(slot: Slot, now: Time): void {
    const waiting = this.waiting;
    slot.readyAt = now;
    if (now > this.latestStamp) {
      waiting.push(slot);
    } else {
      let before: Entry = waiting;
      while (before.next.readyAt < now || (before.next.readyAt === now && isBefore<Entry>(slot, before.next))) {
        before = before.next;
      }
      waiting.insertAfter(before, slot);
    }
    this.latestStamp = now;
  }

  /** Takes the first that waits and whose bank is not busy. If that bank is refreshing, none can start. */
  takeStartable(): Slot | null {
    const waiting = this.waiting;
    let before: Entry = waiting;
    while (waiting.hasAfter(before) && waiting.after(before).bank.slot !== null) before = before.next;
    return waiting.hasAfter(before) && waiting.after(before).bank.refreshedAt === 0
      ? waiting.removeAfter(before)
      : null;
  }
}
