import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { trailing } from '../../../shared/engine/storage';
import { provideRequests, Request } from './requests';

/** A cache's RQ, WQ or PQ: a FIFO that can be searched by key. */
@unmanaged
export class RequestQueue extends Fifo<Request> {
  /** How many more it can take. */
  room: i32;

  private get index(): KeyIndex<Request> {
    return trailing<RequestQueue, KeyIndex<Request>>(this);
  }

  build(capacity: i32): void {
    this.open();
    this.room = capacity;
    // One more is on its way in, and may turn out to merge.
    provideRequests(capacity + 1);
  }

  findKey(key: u64): Request | null {
    return this.index.find(key);
  }

  findByte(key: u64, offset: u8): Request | null {
    let held = this.index.find(key);
    while (held !== null && held.offset !== offset) held = this.index.findAnother(held);
    return held;
  }

  join(request: Request, readyAt: Cycle): void {
    request.readyAt = readyAt;
    this.push(request);
    this.index.add(request);
    this.room--;
  }

  removeHead(): void {
    this.index.remove(this.pop());
    this.room++;
  }
}

export const REQUEST_QUEUE_BYTES = i32(offsetof<RequestQueue>() + KEY_INDEX_BYTES);
