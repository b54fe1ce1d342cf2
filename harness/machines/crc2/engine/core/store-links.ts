import { Cells } from '../../../shared/engine/storage';
import { Store } from './rob';

const BUCKETS = 256;

/** Finds the youngest store of a lap to an address. An address is a page's id and an offset. */
export namespace storeLinks {
  const youngest = changetype<Cells<Store | null>>(memory.data(BUCKETS * sizeof<usize>()));

  export function startLap(): void {
    memory.fill(changetype<usize>(youngest), 0, BUCKETS * sizeof<usize>());
  }

  export function add(store: Store): void {
    const bucket = bucketOf(store.addressPage, store.offset);
    store.olderInBucket = youngest[bucket];
    youngest[bucket] = store;
  }

  export function find(page: i32, offset: u32): Store | null {
    let store = youngest[bucketOf(page, offset)];
    while (store !== null && (store.offset !== offset || store.addressPage !== page)) store = store.olderInBucket;
    return store;
  }
}

function bucketOf(page: i32, offset: u32): i32 {
  return ((offset >> 2) ^ page) & (BUCKETS - 1);
}
