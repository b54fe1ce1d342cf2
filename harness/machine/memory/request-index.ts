import { Handle, type Requests } from './requests.ts';

const enum Buckets {
  Count = 512,
  Mask = Count - 1,
}

/** Finds a queue's or an MSHR file's request by key, in place of a search. */
export class RequestIndex {
  private readonly buckets = new Int32Array(Buckets.Count);
  private readonly keys: Int32Array;
  private readonly offsets: Uint8Array;
  private readonly next: Int32Array;

  /** `byByte` tells the bytes of a line apart, as the L1D's write queue does. */
  constructor(
    requests: Requests,
    private readonly byByte = false,
  ) {
    this.keys = requests.key;
    this.offsets = requests.offset;
    this.next = requests.nextInBucket;
  }

  /** The request here that has the same key as `request`, or `None`. */
  find(request: number): number {
    const key = this.keys[request];
    let held = this.buckets[this.bucketOf(request)];
    while (held !== Handle.None) {
      if (this.keys[held] === key && (!this.byByte || this.offsets[held] === this.offsets[request])) break;
      held = this.next[held];
    }
    return held;
  }

  add(request: number): void {
    const bucket = this.bucketOf(request);
    this.next[request] = this.buckets[bucket];
    this.buckets[bucket] = request;
  }

  remove(request: number): void {
    const { next } = this;
    const bucket = this.bucketOf(request);
    let before = this.buckets[bucket];
    if (before === request) {
      this.buckets[bucket] = next[request];
      return;
    }
    while (next[before] !== request) before = next[before];
    next[before] = next[request];
  }

  private bucketOf(request: number): number {
    const key = this.keys[request];
    return (key ^ (key >> 6) ^ (this.byByte ? this.offsets[request] << 3 : 0)) & Buckets.Mask;
  }
}
