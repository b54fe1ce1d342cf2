import { Entry } from '../../../shared/engine/fifo';
import { allocate } from '../../../shared/engine/storage';

export const enum Type {
  Load,
  Rfo,
  Prefetch,
  Writeback,
}

/** Which caches above the LLC want a line: the request's target. A merge keeps the union. */
export const enum Wanted {
  ByLlcOnly = 0,
  /** The L1I or the ITLB. */
  ByFetch = 1,
  /** The L1D or the DTLB. */
  ByData = 2,
  ByL2 = 4,
}

export const LINE_BITS = 6;
export const LINE_MASK = 63;
export const PAGE_LINES = 64;

/** Its key is a physical line number, or in a TLB a page's id. Whoever holds one passes it on or releases it. */
@unmanaged
export class Request extends Entry {
  pc: u64;
  history: i32;
  /** In a first-level cache, the requests that merged into this one, in order. It also links the free requests. */
  nextWaiter: Request | null;
  lastWaiter: Request;
  /** The byte within the line. */
  offset: u8;
  type: u8;
  wanted: u8;
  core: u8;

  get lineInPage(): i32 {
    return i32(this.key) & (PAGE_LINES - 1);
  }

  /** Says on whose behalf it is made. */
  sign(pc: u64, history: i32): void {
    this.pc = pc;
    this.history = history;
  }

  /** A new request on behalf of the same instruction. */
  derive(key: u64, offset: i32, type: Type, wanted: Wanted): Request {
    const request = createRequest(key, offset, type, wanted);
    request.sign(this.pc, this.history);
    request.core = this.core;
    return request;
  }

  copy(): Request {
    return this.derive(this.key, this.offset, this.type, this.wanted);
  }

  clearWaiters(): void {
    this.nextWaiter = null;
    this.lastWaiter = this;
  }

  /** Makes another request, and all that wait for it, wait for this one. */
  addWaiters(first: Request): void {
    this.lastWaiter.nextWaiter = first;
    this.lastWaiter = first.lastWaiter;
  }

  /** Keeps nothing of `dropped` but its target. */
  absorb(dropped: Request): void {
    this.wanted |= dropped.wanted;
    dropped.release();
  }

  release(): void {
    this.nextWaiter = firstFree;
    firstFree = this;
  }
}

/** It leaves room for the fields of a subclass. */
const REQUEST_BYTES = 64;
let firstFree: Request | null = null;

/** Each part provides as many as it can hold at once. */
export function provideRequests(count: i32): void {
  const first = allocate<usize>(count * REQUEST_BYTES);
  for (let index = count - 1; index >= 0; index--) changetype<Request>(first + index * REQUEST_BYTES).release();
}

export function createRequest(key: u64, offset: i32, type: Type, wanted: Wanted): Request {
  const request = changetype<Request>(firstFree);
  firstFree = request.nextWaiter;
  request.key = key;
  request.offset = u8(offset);
  request.type = u8(type);
  request.wanted = u8(wanted);
  return request;
}
