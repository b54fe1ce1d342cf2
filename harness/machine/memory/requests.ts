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
 * Every request in flight, a column for each field. A request is a handle into them. Whoever holds it either passes
 * it on or releases it.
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
  /** What in the core made it: an operand, or the first of a run of instructions. */
  readonly owner: Int32Array;
  readonly runLength: Uint8Array;
  /** The chain of requests that merged into this one, in order of arrival. It also links the free handles. */
  readonly nextWaiter: Int32Array;
  readonly lastWaiter: Int32Array;
  /** For the one `RequestIndex` that holds it. */
  readonly nextInBucket: Int32Array;
  private firstFree = 1;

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
    this.owner = new Int32Array(length);
    this.runLength = new Uint8Array(length);
    this.nextWaiter = new Int32Array(length).map((_, handle) => handle + 1);
    this.lastWaiter = new Int32Array(length);
    this.nextInBucket = new Int32Array(length);
  }

  create(key: number, type: Type, wanted: Wanted): number {
    const request = this.firstFree;
    this.firstFree = this.nextWaiter[request];
    this.nextWaiter[request] = Handle.None;
    this.lastWaiter[request] = request;
    this.key[request] = key;
    this.type[request] = type;
    this.wanted[request] = wanted;
    return request;
  }

  /** A new request on behalf of the instruction behind `cause`. */
  derive(cause: number, key: number, offset: number, type: Type, wanted: Wanted): number {
    const request = this.create(key, type, wanted);
    this.offset[request] = offset;
    this.core[request] = this.core[cause];
    this.pcLow[request] = this.pcLow[cause];
    this.pcHigh[request] = this.pcHigh[cause];
    this.history[request] = this.history[cause];
    return request;
  }

  copy(request: number): number {
    return this.derive(request, this.key[request], this.offset[request], this.type[request], this.wanted[request]);
  }

  /** Makes `waiter` and its own waiters wait for `request`. */
  merge(request: number, waiter: number): void {
    this.wanted[request] |= this.wanted[waiter];
    this.nextWaiter[this.lastWaiter[request]] = waiter;
    this.lastWaiter[request] = this.lastWaiter[waiter];
  }

  /** Keeps nothing of `dropped` but its target. */
  absorb(request: number, dropped: number): void {
    this.wanted[request] |= this.wanted[dropped];
    this.release(dropped);
  }

  /** Frees a request and its waiters. */
  release(request: number): void {
    this.nextWaiter[this.lastWaiter[request]] = this.firstFree;
    this.firstFree = request;
  }
}
