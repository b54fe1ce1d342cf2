import { Cycle } from '../../../shared/engine/cycle';
import { Entry } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { SLOT_SET_BYTES, SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocate, allocateRows, Cells, isBefore } from '../../../shared/engine/storage';

@unmanaged
export class Bank {
  readyAt: Cycle;
  openRow: i32;
  isBusy: i32;
}

/** Its key is its line. */
@unmanaged
export class DramRequest extends Entry {
  stamp: Cycle;
  bank: Bank;
  row: i32;
  slot: i32;
  /** Its place in the list that it is in. */
  place: i32;
}

/** The one with the lower stamp, then the lower slot. */
export function older(best: DramRequest | null, request: DramRequest): DramRequest {
  if (best === null) return request;
  const isOlder = request.stamp === best.stamp ? isBefore(request, best) : request.stamp < best.stamp;
  return select(request, best, isOlder);
}

/** Some of a queue's requests, in no order. */
@unmanaged
export class RequestList {
  size: i32;
  requests: Cells<DramRequest>;

  static create(capacity: i32): RequestList {
    const list = allocateRows<RequestList>(1);
    list.requests = Cells.allocate<DramRequest>(capacity);
    return list;
  }

  add(request: DramRequest): void {
    request.place = this.size++;
    this.requests[request.place] = request;
  }

  remove(request: DramRequest): void {
    const last = this.requests[--this.size];
    last.place = request.place;
    this.requests[last.place] = last;
  }

  oldest(): DramRequest | null {
    let best: DramRequest | null = null;
    for (let place = 0; place < this.size; place++) best = older(best, this.requests[place]);
    return best;
  }
}

/** DRAM's read queue or its write queue. */
@unmanaged
export class DramQueue {
  waiting: RequestList;
  started: RequestList;
  private first: DramRequest;
  private free: SlotSet;
  private index: KeyIndex<DramRequest>;

  build(capacity: i32): void {
    this.waiting = RequestList.create(capacity);
    this.started = RequestList.create(capacity);
    this.first = allocateRows<DramRequest>(capacity);
    this.free = allocate<SlotSet>(SLOT_SET_BYTES);
    this.free.fill(capacity);
    this.index = allocate<KeyIndex<DramRequest>>(KEY_INDEX_BYTES);
  }

  get size(): i32 {
    return this.waiting.size + this.started.size;
  }

  get isFull(): bool {
    return this.free.isEmpty;
  }

  holds(line: u64): bool {
    return this.index.find(line) !== null;
  }

  /** The caller gives it its bank, row and stamp. */
  add(line: u64): DramRequest {
    const slot = this.free.takeLowest();
    const request = ahead(this.first, slot);
    request.slot = slot;
    request.key = line;
    this.waiting.add(request);
    this.index.add(request);
    return request;
  }

  removeStarted(request: DramRequest): void {
    this.started.remove(request);
    this.index.remove(request);
    this.free.add(request.slot);
  }
}
