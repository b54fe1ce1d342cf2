import { Link } from './rob.ts';

const enum Buckets {
  Count = 256,
  Mask = Count - 1,
}

/** Finds the youngest store of a lap to an address. An address is a page's id and an offset. */
export class StoreLinks {
  private readonly youngest = new Int16Array(Buckets.Count);
  private readonly older: Int16Array;
  private readonly pages: Int32Array;
  private readonly offsets: Int16Array;

  constructor(capacity: number) {
    this.older = new Int16Array(capacity);
    this.pages = new Int32Array(capacity);
    this.offsets = new Int16Array(capacity);
  }

  startLap(): void {
    this.youngest.fill(Link.None);
  }

  add(store: number, page: number, offset: number): void {
    const bucket = ((offset >> 2) ^ page) & Buckets.Mask;
    this.pages[store] = page;
    this.offsets[store] = offset;
    this.older[store] = this.youngest[bucket];
    this.youngest[bucket] = store;
  }

  find(page: number, offset: number): number {
    let store = this.youngest[((offset >> 2) ^ page) & Buckets.Mask];
    while (store !== Link.None && (this.offsets[store] !== offset || this.pages[store] !== page))
      store = this.older[store];
    return store;
  }
}
