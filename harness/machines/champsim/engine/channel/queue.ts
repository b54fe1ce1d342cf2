import { Entry, Fifo } from '../../../shared/engine/fifo';
import { Request } from './request';

/** A FIFO of requests that knows its length. */
@unmanaged
export class Queue extends Fifo<Request> {
  length: i32;
  capacity: i32;
  /** It has refused its sender, who is to be woken when it has room. */
  isAwaited: u32;

  add(request: Request): void {
    this.push(request);
    this.length++;
  }

  take(): Request {
    this.length--;
    return this.pop();
  }

  addAfter(before: Entry, request: Request): void {
    this.insertAfter(before, request);
    this.length++;
  }

  takeAfter(before: Entry): Request {
    this.length--;
    return this.removeAfter(before);
  }

  /** For a sender that has something to send. */
  admits(): bool {
    if (this.length < this.capacity) return true;
    this.isAwaited = 1;
    return false;
  }
}
