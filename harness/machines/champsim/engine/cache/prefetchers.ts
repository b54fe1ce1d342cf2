import { allocate } from '../../../shared/engine/storage';
import { CacheCounter, Type } from '../../protocol';
import { Flag, Request } from '../channel/request';
import { Row, SetTable } from '../tables/set-table';
import { LINE_BITS, PAGE_BITS } from '../units';
import { Cache } from './cache';
import { Level } from './levels';

const STRIDE_SETS = 256;
const STRIDE_WAYS = 4;
const RUN_LENGTH = 3;

@unmanaged
class StrideRow extends Row {
  line: u64;
  stride: u64;
}

/** `ip_stride`: the last line and stride of each pc, and the one run of prefetches that is under way. */
@unmanaged
export class Strides {
  address: u64;
  /** In bytes. */
  step: u64;
  toGo: i32;
  private table: SetTable<StrideRow>;

  static create(): Strides {
    const strides = allocate<Strides>(offsetof<Strides>());
    strides.table = SetTable.create<StrideRow>(STRIDE_SETS, STRIDE_WAYS);
    return strides;
  }

  observe(pc: u64, line: u64): void {
    const known = this.table.find(pc >> 2);
    const stride = known === null ? 0 : line - known.line;
    if (known !== null && stride !== 0 && stride === known.stride) {
      this.address = line << LINE_BITS;
      this.step = stride << LINE_BITS;
      this.toGo = RUN_LENGTH;
    }
    const row = this.table.put(pc >> 2);
    row.line = line;
    row.stride = stride;
  }
}

export function runsPrefetcher<L extends Level>(cache: Cache<L>, request: Request): bool {
  return !cache.level.isTlb && ((cache.activatingTypes >> request.type) & 1) !== 0 && !request.has(cache.unseenFlags);
}

export function runPrefetcher<L extends Level>(cache: Cache<L>, request: Request): void {
  const line = (cache.prefetchesVirtual ? request.virtualAddress : request.address) >> LINE_BITS;
  const strides = cache.strides;
  if (strides !== null) strides.observe(request.pc, line);
  else prefetch(cache, (line + 1) << LINE_BITS, 0);
}

export function hasRun<L extends Level>(cache: Cache<L>): bool {
  const strides = cache.strides;
  return !cache.level.isTlb && strides !== null && strides.toGo > 0;
}

/** What `ip_stride` does every turn. */
export function continueRun<L extends Level>(cache: Cache<L>): void {
  const run = changetype<Strides>(cache.strides);
  const next = run.address + run.step;
  if (!cache.prefetchesVirtual && next >> PAGE_BITS !== run.address >> PAGE_BITS) {
    run.toGo = 0;
  } else if (prefetch(cache, next, 2 * i64(cache.mshrsInUse) >= cache.mshrSize ? Flag.NoFill : 0) !== null) {
    run.address = next;
    run.toGo--;
  }
}

/** Returns null if the cache's own queue is full. */
export function prefetch<L extends Level>(cache: Cache<L>, address: u64, flags: i32): Request | null {
  cache.counters[CacheCounter.PrefetchesRequested]++;
  if (cache.prefetches.length >= cache.prefetches.capacity) return null;
  cache.counters[CacheCounter.PrefetchesIssued]++;
  const request = Request.create(Type.Prefetch, address, cache.prefetchesVirtual ? address : 0, cache.lastCore);
  request.flags = u8(flags | Flag.OwnPrefetch | (cache.prefetchesVirtual ? Flag.Untranslated : 0));
  cache.prefetches.add(request);
  cache.isBarred = false;
  return request;
}
