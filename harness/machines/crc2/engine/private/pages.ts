import { ahead } from '../../../shared/engine/storage';
import { LINE_BITS } from '../memory/requests';

/** Draws a physical page. */
declare function allocatePage(): f64;

@unmanaged
class Page {
  /** The number of its first physical line, from its first walk on. */
  firstLine: u64;
  /** The low bits of its key, which choose its set in a TLB. */
  lowBits: u32;
  isMapped: u32;
}

/** The core's virtual pages. Each page key has a dense id, which is what the TLBs hold. */
export namespace pages {
  let table: usize = 0;
  let capacity = 0;

  function pageOf(id: i32): Page {
    return ahead(changetype<Page>(table), id);
  }

  /** Ids come in order. Call it only once the core is built: the table is then the last block, and grows in place. */
  export function define(id: i32, lowBits: u32): void {
    if (id === capacity) {
      capacity = max(2 * capacity, 4096);
      const bytes = capacity * offsetof<Page>();
      table = table === 0 ? heap.alloc(bytes) : heap.realloc(table, bytes);
    }
    pageOf(id).lowBits = lowBits;
  }

  export function lowBitsOf(id: i32): u32 {
    return pageOf(id).lowBits;
  }

  export function walk(id: i32): void {
    const page = pageOf(id);
    if (page.isMapped) return;
    page.firstLine = u64(allocatePage()) << LINE_BITS;
    page.isMapped = 1;
  }

  /** The physical line at this byte offset of a page that has been walked. */
  export function lineOf(id: i32, offset: u32): u64 {
    return pageOf(id).firstLine | (offset >> LINE_BITS);
  }
}
