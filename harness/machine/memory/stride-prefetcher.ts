import type { Frames } from './frames.ts';
import type { Mshrs } from './mshrs.ts';
import type { Prefetcher } from './ports.ts';
import { Page, type Requests, Type, Wanted } from './requests.ts';

const enum Stride {
  Entries = 1024,
  /** Ends a bucket's chain, and closes the ring of entries between the oldest and the newest. */
  None = Entries,
  BucketBits = 12,
  Degree = 3,
}

/** The last line and stride of 1024 pcs, fully associative and LRU. As in the kit, all cores share one. */
export class StrideTable {
  private readonly pcLow = new Int32Array(Stride.Entries);
  private readonly pcHigh = new Int32Array(Stride.Entries);
  private readonly lastLine = new Float64Array(Stride.Entries);
  private readonly lastStride = new Float64Array(Stride.Entries);
  private readonly buckets = new Int16Array(1 << Stride.BucketBits).fill(Stride.None);
  private readonly nextInBucket = new Int16Array(Stride.Entries).map((_, entry) => entry + 1);
  private readonly newer = new Int16Array(Stride.Entries + 1).map((_, entry) => (entry + 1) % (Stride.Entries + 1));
  private readonly older = new Int16Array(Stride.Entries + 1).map((_, entry) => (entry || Stride.Entries + 1) - 1);

  constructor() {
    // Every entry starts under pc 0, which no trace has.
    this.buckets[bucketOf(0)] = 0;
  }

  /** Learns from a load. Returns its stride in lines if that repeats the last and could stay in a page; otherwise 0. */
  observe(pcLow: number, pcHigh: number, line: number): number {
    let entry = this.buckets[bucketOf(pcLow)];
    while (entry !== Stride.None && (this.pcLow[entry] !== pcLow || this.pcHigh[entry] !== pcHigh)) {
      entry = this.nextInBucket[entry];
    }
    if (entry === Stride.None) {
      this.record(this.replaceOldest(pcLow, pcHigh), line, 0);
      return 0;
    }
    const stride = line - this.lastLine[entry];
    if (stride === 0) return 0;
    const repeats = stride === this.lastStride[entry];
    this.record(entry, line, stride);
    return repeats && Math.abs(stride) < Page.Lines ? stride | 0 : 0;
  }

  private record(entry: number, line: number, stride: number): void {
    const { newer, older } = this;
    this.lastLine[entry] = line;
    this.lastStride[entry] = stride;
    newer[older[entry]] = newer[entry];
    older[newer[entry]] = older[entry];
    older[entry] = older[Stride.None];
    newer[entry] = Stride.None;
    newer[older[entry]] = entry;
    older[Stride.None] = entry;
  }

  private replaceOldest(pcLow: number, pcHigh: number): number {
    const { buckets, nextInBucket } = this;
    const entry = this.newer[Stride.None];
    const oldBucket = bucketOf(this.pcLow[entry]);
    if (buckets[oldBucket] === entry) buckets[oldBucket] = nextInBucket[entry];
    else {
      let before = buckets[oldBucket];
      while (nextInBucket[before] !== entry) before = nextInBucket[before];
      nextInBucket[before] = nextInBucket[entry];
    }
    this.pcLow[entry] = pcLow;
    this.pcHigh[entry] = pcHigh;
    nextInBucket[entry] = buckets[bucketOf(pcLow)];
    buckets[bucketOf(pcLow)] = entry;
    return entry;
  }
}

const bucketOf = (pcLow: number): number => Math.imul(pcLow, 0x9e3779b1) >>> (32 - Stride.BucketBits);

export interface StridePrefetcherParts {
  readonly table: StrideTable;
  readonly requests: Requests;
  readonly frames: Frames;
  readonly mshrs: Mshrs;
  readonly mshrCount: number;
}

/** The L2's prefetcher. Once half of the L2's MSHRs are in use, it fetches only as far as the LLC. */
export function stridePrefetcher({ table, requests, frames, mshrs, mshrCount }: StridePrefetcherParts): Prefetcher {
  return (request, issue) => {
    if (requests.type[request] !== Type.Load) return;
    const key = requests.key[request];
    const stride = table.observe(requests.pcLow[request], requests.pcHigh[request], frames.lineNumberOf(key));
    if (stride === 0) return;
    const wanted = 2 * mshrs.inUse < mshrCount ? Wanted.ByL2 : Wanted.ByLlcOnly;
    for (let step = 1; step <= Stride.Degree; step++) issue(request, (key & Page.LineMask) + stride * step, wanted);
  };
}
