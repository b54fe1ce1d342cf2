/** `AccessType` as literals, which V8 folds where it would load an import. */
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

export const enum Line {
  OffsetBits = 6,
  OffsetMask = 63,
  Bytes = 64,
}

/** A line's key is the id of its frame followed by its place in the page. */
export const enum Page {
  LineBits = 6,
  LineMask = 63,
  Lines = 64,
}

export const enum Handle {
  None = 0,
}

/**
 * Every request in flight, a column for each field. A request is a handle into them.
 *
 * A core's reads, which are nearly all requests, use handles reserved for each instruction and each LQ or SQ slot.
 * All others are created as needed, and whoever holds one either passes it on or releases it.
 */
export class Requests {
  /** A line's key, or in a TLB a page's id. */
  readonly key: Int32Array;
  readonly offset: Uint8Array;
  readonly type: Uint8Array;
  readonly wanted: Uint8Array;
  readonly core: Uint8Array;
  readonly pcLow: Int32Array;
  readonly pcHigh: Int32Array;
  readonly history: Int32Array;
  /** In a first-level cache, the requests that merged into this one, in order. It also links the free handles. */
  readonly nextWaiter: Int32Array;
  readonly lastWaiter: Int32Array;
  private firstFree = 1;
  private firstReserved: number;

  constructor(capacity: number) {
    const length = capacity + 1;
    this.key = new Int32Array(length);
    this.offset = new Uint8Array(length);
    this.type = new Uint8Array(length);
    this.wanted = new Uint8Array(length);
    this.core = new Uint8Array(length);
    this.pcLow = new Int32Array(length);
    this.pcHigh = new Int32Array(length);
    this.history = new Int32Array(length);
    this.nextWaiter = new Int32Array(length).map((_, handle) => handle + 1);
    this.lastWaiter = new Int32Array(length);
    this.firstReserved = length;
  }

  /** Sets aside consecutive handles for good, and returns the first. */
  reserve(count: number, core: number, wanted: Wanted): number {
    const end = this.firstReserved;
    this.firstReserved -= count;
    this.core.fill(core, this.firstReserved, end);
    this.wanted.fill(wanted, this.firstReserved, end);
    return this.firstReserved;
  }

  create(key: number, offset: number, type: Type, wanted: Wanted): number {
    const request = this.firstFree;
    this.firstFree = this.nextWaiter[request];
    this.key[request] = key;
    this.offset[request] = offset;
    this.type[request] = type;
    this.wanted[request] = wanted;
    return request;
  }

  /** A new request on behalf of the instruction behind `cause`. */
  derive(cause: number, key: number, offset: number, type: Type, wanted: Wanted): number {
    const request = this.create(key, offset, type, wanted);
    this.sign(request, this.core[cause], this.pcLow[cause], this.pcHigh[cause], this.history[cause]);
    return request;
  }

  copy(request: number): number {
    return this.derive(request, this.key[request], this.offset[request], this.type[request], this.wanted[request]);
  }

  /** Says on whose behalf a request is made. */
  sign(request: number, core: number, pcLow: number, pcHigh: number, history: number): void {
    this.core[request] = core;
    this.pcLow[request] = pcLow;
    this.pcHigh[request] = pcHigh;
    this.history[request] = history;
  }

  clearWaiters(request: number): void {
    this.nextWaiter[request] = Handle.None;
    this.lastWaiter[request] = request;
  }

  /** Makes the chain of requests from `first` to `last` wait for `request`. */
  addWaiters(request: number, first: number, last: number): void {
    this.nextWaiter[this.lastWaiter[request]] = first;
    this.lastWaiter[request] = last;
  }

  /** Keeps nothing of `dropped` but its target. */
  absorb(request: number, dropped: number): void {
    this.wanted[request] |= this.wanted[dropped];
    this.release(dropped);
  }

  release(request: number): void {
    this.nextWaiter[request] = this.firstFree;
    this.firstFree = request;
  }
}
