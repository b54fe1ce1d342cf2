import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { clock } from '../clock';
import { setting } from '../settings';
import { Level } from './levels';
import { MSHRS_BYTES, Mshr, Mshrs } from './mshrs';
import { REQUEST_QUEUE_BYTES, RequestQueue } from './request-queue';
import { Request, Type } from './requests';

/**
 * The RQ, the MSHRs and the fill and read stages, which every cache and TLB has. It is compiled once for each level,
 * and each of those copies has its own `memory.data`.
 */
@unmanaged
export class Cache<L extends Level> {
  latency: u32;
  readsPerCycle: i32;

  get level(): L {
    return changetype<L>(memory.data(offsetof<L>()));
  }

  get readQueue(): RequestQueue {
    return changetype<RequestQueue>(memory.data(REQUEST_QUEUE_BYTES));
  }

  get mshrs(): Mshrs {
    return changetype<Mshrs>(memory.data(MSHRS_BYTES));
  }

  /** A shared cache has the config's queue slots for each of `cores`. */
  build(name: string, cores: i32 = 1): void {
    this.latency = setting(name, 'latency');
    this.readsPerCycle = setting(name, 'readsPerCycle');
    this.readQueue.build(cores * setting(name, 'readQueue'));
    this.mshrs.build(setting(name, 'mshrs'));
  }

  /** Returns false if it refuses. Otherwise it takes the request over. */
  acceptRead(request: Request): bool {
    if (this.level.isFirst) request.clearWaiters();
    const queued = this.readQueue.findKey(request.key);
    if (queued !== null) this.merge(queued, request);
    else if (this.readQueue.room === 0) return false;
    else this.enqueue(this.readQueue, request);
    return true;
  }

  enqueue(queue: RequestQueue, request: Request): void {
    const readyAt = clock.after(this.latency);
    queue.join(request, readyAt);
    this.level.wakeBy(readyAt);
  }

  private merge(owner: Request, waiter: Request): void {
    if (this.level.isFirst) owner.addWaiters(waiter);
    else owner.absorb(waiter);
  }

  /** How the level below answers. */
  markReturned(key: u64): void {
    const readyAt = clock.after(this.latency);
    this.mshrs.markReturned(key, readyAt);
    this.level.wakeBy(readyAt);
  }

  /**
   * Returns the cycle at which it next has work, as each stage does. A stage that waits for an MSHR gives `NEVER`: only
   * a fill frees one, and every stage is tried after a fill.
   */
  tick(): Cycle {
    this.fill();
    return min(this.read(), this.mshrs.headReadyAt);
  }

  fill(): void {
    if (this.mshrs.headReadyAt > clock.now) return;
    const request = this.mshrs.head.request;
    if (!this.level.fill(request)) return;
    this.mshrs.freeHead();
    this.level.answer(request);
  }

  read(): Cycle {
    const queue = this.readQueue;
    for (let left = this.readsPerCycle; left > 0 && queue.headReadyAt <= clock.now; left--) {
      const request = queue.head;
      if (this.level.read(request)) {
        queue.removeHead();
        this.level.runPrefetcher(request);
        this.level.answer(request);
      } else if (!this.readMiss(request)) return NEVER;
    }
    return queue.headReadyAt;
  }

  private readMiss(request: Request): bool {
    const mshr = this.mshrs.find(request.key);
    if (mshr === null && !this.sendMiss(request)) return false;
    this.readQueue.removeHead();
    this.level.runPrefetcher(request);
    if (mshr !== null && !this.takeOver(mshr, request)) this.merge(mshr.request, request);
    return true;
  }

  /** Returns false if no MSHR is free. */
  sendMiss(request: Request): bool {
    if (this.mshrs.isFull) return false;
    this.mshrs.take(request);
    this.level.passRead(request);
    return true;
  }

  /** A demand replaces a prefetch in its MSHR. Returns false if the MSHR is not a prefetch's. */
  takeOver(mshr: Mshr, demand: Request): bool {
    if (mshr.request.type !== Type.Prefetch) return false;
    demand.absorb(mshr.request);
    mshr.request = demand;
    return true;
  }
}
