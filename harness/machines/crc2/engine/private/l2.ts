import { Cycle } from '../../../shared/engine/cycle';
import { agenda, Step } from '../core/agenda';
import { DataCache } from '../memory/data-cache';
import { Request, Type, Wanted } from '../memory/requests';
import { setting } from '../settings';
import { DirtyLines } from './dirty-lines';
import { l1d } from './l1d';
import { l1i } from './l1i';
import { acceptAtLlc, llcHasPrefetchRoom, llcHasWriteRoom, observeStride } from './llc';

const STRIDE_DEGREE = 3;

export const l2 = changetype<DataCache<L2>>(memory.data(1));

let core = 0;
let prefetchesStrides = false;

export function buildL2(coreId: i32): void {
  core = coreId;
  prefetchesStrides = setting('prefetchers', 'l2') !== 0;
  l2.build('l2');
  l2.level.buildLines('l2', false);
}

function sendToLlc(request: Request): void {
  acceptAtLlc(core, request.key, request.offset, request.type, request.wanted, request.pc, request.history);
}

@unmanaged
class L2 extends DirtyLines {
  /** The LLC has refused a prefetch, and is to wake this cache when it has room. */
  awaitsPrefetchRoom: bool;

  get isFirst(): bool {
    return false;
  }

  fill(request: Request): bool {
    const victim = this.victimFor(request.key);
    if (victim.isDirty) {
      if (!llcHasWriteRoom()) return false;
      const writeback = this.writebackOf(victim);
      sendToLlc(writeback);
      writeback.release();
    }
    this.store(victim, request, request.type === Type.Writeback);
    return true;
  }

  answer(request: Request): void {
    if (request.wanted & Wanted.ByFetch) l1i.markReturned(request.key);
    if (request.wanted & Wanted.ByData) l1d.reads.markReturned(request.key);
    request.release();
  }

  passRead(request: Request): void {
    sendToLlc(request);
  }

  /** Once half of the MSHRs are in use, it fetches only as far as the LLC. */
  runPrefetcher(request: Request): void {
    if (!prefetchesStrides || request.type !== Type.Load) return;
    const stride = observeStride(request.pc, request.key);
    if (stride === 0) return;
    const mshrs = l2.reads.mshrs;
    const wanted = 2 * mshrs.inUse < mshrs.capacity ? Wanted.ByL2 : Wanted.ByLlcOnly;
    for (let step = 1; step <= STRIDE_DEGREE; step++)
      l2.issuePrefetch(request, request.lineInPage + stride * step, wanted);
  }

  canPassPrefetch(): bool {
    if (llcHasPrefetchRoom()) return true;
    this.awaitsPrefetchRoom = true;
    return false;
  }

  isTargetOf(prefetch: Request): bool {
    return prefetch.wanted !== Wanted.ByLlcOnly;
  }

  passPrefetch(request: Request): void {
    sendToLlc(request);
  }

  onPrefetchRoom(): void {
    if (!l1d.level.awaitsPrefetchRoom) return;
    l1d.level.awaitsPrefetchRoom = false;
    agenda.soon(Step.TickL1d);
  }

  wakeBy(cycle: Cycle): void {
    agenda.at(cycle, Step.TickL2);
  }
}
