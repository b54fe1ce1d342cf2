import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { clock } from '../clock';
import { setting } from '../settings';
import { Cache } from './cache';
import { DataLevel } from './levels';
import { REQUEST_QUEUE_BYTES, RequestQueue } from './request-queue';
import { PAGE_LINES, Request, Type, Wanted } from './requests';

/** The L1D, an L2 or the LLC: a cache with a WQ, a PQ and their stages besides. It has no fields of its own. */
@unmanaged
export class DataCache<L extends DataLevel> {
  get reads(): Cache<L> {
    return changetype<Cache<L>>(memory.data(offsetof<Cache<L>>()));
  }

  get level(): L {
    return this.reads.level;
  }

  get writeQueue(): RequestQueue {
    return changetype<RequestQueue>(memory.data(REQUEST_QUEUE_BYTES));
  }

  get prefetchQueue(): RequestQueue {
    return changetype<RequestQueue>(memory.data(REQUEST_QUEUE_BYTES));
  }

  build(name: string, cores: i32 = 1): void {
    this.reads.build(name, cores);
    this.writeQueue.build(cores * setting(name, 'writeQueue'));
    this.prefetchQueue.build(cores * setting(name, 'prefetchQueue'));
  }

  /** The L1D's WQ tells the bytes of a line apart. */
  private isBeingWritten(request: Request): bool {
    const queue = this.writeQueue;
    return (this.level.isFirst ? queue.findByte(request.key, request.offset) : queue.findKey(request.key)) !== null;
  }

  acceptRead(request: Request): bool {
    if (!this.isBeingWritten(request)) return this.reads.acceptRead(request);
    request.clearWaiters();
    this.level.answer(request);
    return true;
  }

  acceptPrefetch(request: Request): void {
    const queued = this.prefetchQueue.findKey(request.key);
    if (this.isBeingWritten(request)) this.level.answer(request);
    else if (queued !== null) queued.absorb(request);
    else this.reads.enqueue(this.prefetchQueue, request);
  }

  acceptWrite(request: Request): void {
    if (this.isBeingWritten(request)) request.release();
    else this.reads.enqueue(this.writeQueue, request);
  }

  /** Asks for the line at this place in the page of `cause`. A place outside the page is dropped. */
  issuePrefetch(cause: Request, lineInPage: i32, wanted: Wanted): void {
    if (lineInPage < 0 || lineInPage >= PAGE_LINES || this.prefetchQueue.room === 0) return;
    this.acceptPrefetch(cause.derive(cause.key - cause.lineInPage + lineInPage, 0, Type.Prefetch, wanted));
  }

  /** Returns the cycle at which it next has work. */
  tick(): Cycle {
    const reads = this.reads;
    reads.fill();
    let next = this.writeQueue.headReadyAt;
    if (next <= clock.now) next = this.write();
    next = min(next, reads.read());
    if (!this.prefetchQueue.isEmpty && reads.readQueue.isEmpty) next = min(next, this.prefetch());
    return min(next, reads.mshrs.headReadyAt);
  }

  private write(): Cycle {
    const request = this.writeQueue.head;
    if (this.level.write(request)) this.dropWrite(request);
    else if (this.level.isFirst) {
      if (!this.storeMiss(request)) return NEVER;
    } else if (this.level.fill(request)) this.dropWrite(request);
    return this.writeQueue.headReadyAt;
  }

  private dropWrite(request: Request): void {
    this.writeQueue.removeHead();
    request.release();
  }

  private storeMiss(request: Request): bool {
    const mshr = this.reads.mshrs.find(request.key);
    request.clearWaiters();
    if (mshr === null && !this.reads.sendMiss(request)) return false;
    this.writeQueue.removeHead();
    // As in the kit, a store that finds a load's MSHR is forgotten, and leaves the line clean.
    if (mshr !== null && !this.reads.takeOver(mshr, request)) request.release();
    return true;
  }

  private prefetch(): Cycle {
    const queue = this.prefetchQueue;
    for (let left = this.reads.readsPerCycle; left > 0 && queue.headReadyAt <= clock.now; left--) {
      const request = queue.head;
      if (this.level.read(request)) {
        queue.removeHead();
        this.level.answer(request);
      } else if (!this.prefetchMiss(request)) return NEVER;
      this.level.onPrefetchRoom();
    }
    return queue.headReadyAt;
  }

  private prefetchMiss(request: Request): bool {
    const mshrs = this.reads.mshrs;
    const mshr = mshrs.find(request.key);
    if (mshr === null && (mshrs.isFull || !this.level.canPassPrefetch())) return false;
    this.prefetchQueue.removeHead();
    if (mshr !== null) mshr.request.absorb(request);
    else if (this.level.isTargetOf(request)) {
      mshrs.take(request);
      this.level.passPrefetch(request);
    } else {
      this.level.passPrefetch(request);
      request.release();
    }
    return true;
  }
}
