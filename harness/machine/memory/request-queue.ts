import { type Clock, Cycle } from '../clock.ts';
import { Handle } from './requests.ts';

const enum Buckets {
  Count = 512,
  Mask = Count - 1,
}

/**
 * A cache's RQ, WQ or PQ: a FIFO that can be searched by key. Entries are numbered as they join, modulo 2^32, and each
 * hash bucket chains its entries from the newest, so an entry that leaves needs no unlinking.
 */
export class RequestQueue {
  private readonly requests: Int32Array;
  private readonly keys: Int32Array;
  private readonly readyCycles: Int32Array;
  private readonly olderInBucket: Int32Array;
  private readonly newestInBucket = new Int32Array(Buckets.Count);
  private readonly mask: number;
  private head = 0;
  private tail = 0;

  /** With `offsets`, the requests' column of them, it tells the bytes of a line apart, as the L1D's WQ does. */
  constructor(
    clock: Clock,
    capacity: number,
    private readonly offsets?: Uint8Array,
  ) {
    // At least one cell is always empty, and an empty cell is never ready.
    const length = 1 << (32 - Math.clz32(capacity));
    this.requests = new Int32Array(length);
    this.keys = new Int32Array(length);
    this.readyCycles = clock.cycles(length);
    this.olderInBucket = new Int32Array(length);
    this.mask = length - 1;
  }

  get size(): number {
    return (this.tail - this.head) | 0;
  }

  /** When the head is ready; `Never` if there is none. */
  get readyAt(): number {
    return this.readyCycles[this.head & this.mask];
  }

  get headRequest(): number {
    return this.requests[this.head & this.mask];
  }

  get headKey(): number {
    return this.keys[this.head & this.mask];
  }

  /** The request here that `request` would merge with, or `None`. */
  find(request: number, key: number): number {
    const { head, mask, offsets } = this;
    let limit = (this.tail - head) | 0;
    let entry = this.newestInBucket[(offsets ? key ^ (offsets[request] << 3) : key) & Buckets.Mask];
    while ((entry - head) >>> 0 < limit >>> 0) {
      if (this.keys[entry & mask] === key) {
        const held = this.requests[entry & mask];
        if (!offsets || offsets[held] === offsets[request]) return held;
      }
      limit = (entry - head) | 0;
      entry = this.olderInBucket[entry & mask];
    }
    return Handle.None;
  }

  push(request: number, key: number, readyAt: number): void {
    const { tail } = this;
    const cell = tail & this.mask;
    const bucket = (this.offsets ? key ^ (this.offsets[request] << 3) : key) & Buckets.Mask;
    this.requests[cell] = request;
    this.keys[cell] = key;
    this.readyCycles[cell] = readyAt;
    this.olderInBucket[cell] = this.newestInBucket[bucket];
    this.newestInBucket[bucket] = tail;
    this.tail = (tail + 1) | 0;
  }

  pop(): void {
    this.readyCycles[this.head & this.mask] = Cycle.Never;
    this.head = (this.head + 1) | 0;
  }
}
