import { Asid, BLOCK_INSTRUCTIONS, Operand } from '../block';

/** 2^64 over the golden ratio, nearly: the top bits of a product with it are a good hash. */
export const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const BUCKET_BITS = 14;
const BUCKET_BYTES = 4 << BUCKET_BITS;
const NUMBER_BITS = 64 - Operand.PageShift;
/** Eight operands and the pc. */
const MOST_PAGES = 9 * BLOCK_INSTRUCTIONS;

/** A row of the block's pages. Until the block is finished, its ASID lies above its number, and `asid` is a link. */
@unmanaged
class Page {
  number: u64;
  asid: i32;
}

/** Numbers a block's pages in the order first seen. A bucket or a link is a page's id + 1, or 0 for none. */
export namespace pages {
  export const rows = heap.alloc(MOST_PAGES * offsetof<Page>());
  export let count = 0;
  const buckets = memory.data(BUCKET_BYTES);

  export function idOf(address: u64, asid: i32): i32 {
    const key = (address >> Operand.PageShift) | (u64(asid - Asid.None) << NUMBER_BITS);
    const bucket = buckets + 4 * usize((key * GOLDEN) >> (64 - BUCKET_BITS));
    const newest = load<i32>(bucket);
    for (let link = newest; link !== 0; link = pageOf(link - 1).asid) {
      if (pageOf(link - 1).number === key) return link - 1;
    }
    const page = pageOf(count++);
    page.number = key;
    page.asid = newest;
    store<i32>(bucket, count);
    return count - 1;
  }

  export function finish(): void {
    for (let id = 0; id < count; id++) {
      const page = pageOf(id);
      page.asid = i32(page.number >> NUMBER_BITS) + Asid.None;
      page.number &= (u64(1) << NUMBER_BITS) - 1;
    }
  }

  export function clear(): void {
    count = 0;
    memory.fill(buckets, 0, BUCKET_BYTES);
  }

  function pageOf(id: i32): Page {
    return changetype<Page>(rows + id * offsetof<Page>());
  }
}
