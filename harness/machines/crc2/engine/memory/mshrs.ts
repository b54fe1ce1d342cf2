import { Cycle } from '../../../shared/engine/cycle';
import { Entry, Fifo } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { SLOT_SET_BYTES, SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocateRows, trailing } from '../../../shared/engine/storage';
import { provideRequests, Request } from './requests';

@unmanaged
export class Mshr extends Entry {
  request: Request;
  slot: i32;
}

/** A cache's outstanding misses. As a FIFO it holds the returned ones: earliest ready first, then lowest slot. */
@unmanaged
export class Mshrs extends Fifo<Mshr> {
  capacity: i32;
  inUse: i32;
  private first: Mshr;

  private get free(): SlotSet {
    return trailing<Mshrs, SlotSet>(this);
  }

  private get index(): KeyIndex<Mshr> {
    return changetype<KeyIndex<Mshr>>(changetype<usize>(this.free) + SLOT_SET_BYTES);
  }

  build(capacity: i32): void {
    this.open();
    this.capacity = capacity;
    this.first = allocateRows<Mshr>(capacity);
    this.free.fill(capacity);
    provideRequests(capacity);
  }

  get isFull(): bool {
    return this.free.isEmpty;
  }

  find(key: u64): Mshr | null {
    return this.index.find(key);
  }

  take(request: Request): void {
    const slot = this.free.takeLowest();
    const mshr = ahead(this.first, slot);
    mshr.slot = slot;
    mshr.request = request;
    mshr.key = request.key;
    this.index.add(mshr);
    this.inUse++;
  }

  markReturned(key: u64, readyAt: Cycle): void {
    const mshr = changetype<Mshr>(this.find(key));
    mshr.readyAt = readyAt;
    this.pushInOrder(mshr);
  }

  freeHead(): void {
    const mshr = this.pop();
    this.index.remove(mshr);
    this.free.add(mshr.slot);
    this.inUse--;
  }
}

export const MSHRS_BYTES = i32(offsetof<Mshrs>() + SLOT_SET_BYTES + KEY_INDEX_BYTES);
