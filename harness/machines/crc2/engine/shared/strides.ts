import { Entry } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { ahead, allocateRows } from '../../../shared/engine/storage';
import { PAGE_LINES } from '../memory/requests';

const ENTRIES = 1024;

/** Its key is its pc. */
@unmanaged
class Stride extends Entry {
  lastLine: u64;
  lastStride: i64;
  newer: Stride;
  older: Stride;
}

/** The table of the L2s' prefetchers: 1024 pcs, fully associative and LRU. As in the kit, all cores share one. */
export namespace strides {
  const index = changetype<KeyIndex<Stride>>(memory.data(KEY_INDEX_BYTES));
  /** Closes the ring of entries between the newest and the oldest. */
  const ring = changetype<Stride>(memory.data(offsetof<Stride>()));
  let unused = changetype<Stride>(0);
  let unusedCount = ENTRIES;

  export function build(): void {
    unused = allocateRows<Stride>(ENTRIES);
    ring.newer = ring;
    ring.older = ring;
  }

  /** Learns from a load. Returns its stride in lines if that repeats the last and could stay in a page; otherwise 0. */
  export function observe(pc: u64, line: u64): i32 {
    const entry = index.find(pc);
    if (entry === null) {
      record(takeOldest(pc), line, 0);
      return 0;
    }
    const stride = i64(line - entry.lastLine);
    if (stride === 0) return 0;
    const repeats = stride === entry.lastStride;
    unlink(entry);
    record(entry, line, stride);
    return repeats && abs(stride) < PAGE_LINES ? i32(stride) : 0;
  }

  function takeOldest(pc: u64): Stride {
    let entry = ring.newer;
    if (unusedCount > 0) entry = ahead(unused, --unusedCount);
    else {
      unlink(entry);
      index.remove(entry);
    }
    entry.key = pc;
    index.add(entry);
    return entry;
  }

  function unlink(entry: Stride): void {
    entry.older.newer = entry.newer;
    entry.newer.older = entry.older;
  }

  /** It becomes the newest. */
  function record(entry: Stride, line: u64, stride: i64): void {
    entry.lastLine = line;
    entry.lastStride = stride;
    entry.older = ring.older;
    entry.newer = ring;
    ring.older.newer = entry;
    ring.older = entry;
  }
}
