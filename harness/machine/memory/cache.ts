import type { CacheConfig } from '../../config/config.ts';
import { type Clock, Cycle, earlier } from '../clock.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import type { Mshrs } from './mshrs.ts';
import type { Cache, Lines, LowerLevel, Prefetcher, ReadOnlyLevel } from './ports.ts';
import { RequestIndex } from './request-index.ts';
import { Handle, Page, type Requests, Type, Wanted } from './requests.ts';

export interface CacheParts {
  readonly role: 'tlb' | 'l1i' | 'l1d' | 'l2' | 'llc';
  readonly config: CacheConfig;
  readonly clock: Clock;
  readonly requests: Requests;
  readonly mshrs: Mshrs;
  readonly lines: Lines;
  /** Only a cache with a prefetch queue needs more than reads of it. */
  readonly below: LowerLevel | ReadOnlyLevel;
  readonly above: readonly Mshrs[];
  readonly prefetcher?: Prefetcher;
  /** Takes over a request whose line is here. */
  answer(request: number): void;
}

/** The queues and the four stages that every cache and TLB has. */
export function createCache(parts: CacheParts): Cache {
  const { clock, requests, mshrs, lines, above, prefetcher, answer } = parts;
  const {
    latency,
    readsPerCycle,
    readQueue: readSlots,
    writeQueue: writeSlots,
    prefetchQueue: prefetchSlots,
  } = parts.config;
  const { alarm } = mshrs;
  const below = parts.below as LowerLevel;
  const isL1d = parts.role === 'l1d';
  const isL2 = parts.role === 'l2';
  const readQueue = new TimedFifo(clock, readSlots);
  const writeQueue = new TimedFifo(clock, writeSlots);
  const prefetchQueue = new TimedFifo(clock, prefetchSlots);
  const queuedReads = new RequestIndex(requests);
  const queuedWrites = new RequestIndex(requests, isL1d);
  const queuedPrefetches = new RequestIndex(requests);
  let aboveAwaitsPrefetchRoom = false;

  function acceptRead(request: number): boolean {
    if (writeSlots > 0 && queuedWrites.find(request) !== Handle.None) {
      answer(request);
      return true;
    }
    const queued = queuedReads.find(request);
    if (queued !== Handle.None) requests.merge(queued, request);
    else if (readQueue.size === readSlots) return false;
    else join(readQueue, queuedReads, request);
    return true;
  }

  function acceptPrefetch(request: number): void {
    const queued = queuedPrefetches.find(request);
    if (queuedWrites.find(request) !== Handle.None) answer(request);
    else if (queued !== Handle.None) requests.absorb(queued, request);
    else join(prefetchQueue, queuedPrefetches, request);
  }

  function acceptWrite(request: number): void {
    if (queuedWrites.find(request) !== Handle.None) requests.release(request);
    else join(writeQueue, queuedWrites, request);
  }

  function join(queue: TimedFifo, index: RequestIndex, request: number): void {
    const readyAt = clock.after(latency);
    queue.push(request, readyAt);
    index.add(request);
    alarm.ringBy(readyAt);
  }

  function issuePrefetch(cause: number, lineInPage: number, wanted: Wanted): void {
    if (lineInPage < 0 || lineInPage >= Page.Lines || prefetchQueue.size === prefetchSlots) return;
    const key = (requests.key[cause] & ~Page.LineMask) | lineInPage;
    acceptPrefetch(requests.derive(cause, key, 0, Type.Prefetch, wanted));
  }

  function hasPrefetchRoom(): boolean {
    if (prefetchQueue.size < prefetchSlots) return true;
    aboveAwaitsPrefetchRoom = true;
    return false;
  }

  /**
   * Each stage gives the cycle at which it next has work. One that waits for an MSHR gives `Never`: only a fill frees
   * one, and every stage is tried after a fill.
   */
  function tick(): void {
    const { now } = clock;
    if (mshrs.returned.readyAt <= now) fill();
    let next = writeQueue.readyAt;
    if (writeSlots > 0 && next <= now) next = write();
    next = earlier(next, readQueue.readyAt <= now ? read() : readQueue.readyAt);
    if (prefetchSlots > 0 && readQueue.size === 0) {
      next = earlier(next, prefetchQueue.readyAt <= now ? prefetch() : prefetchQueue.readyAt);
    }
    alarm.at = earlier(next, mshrs.returned.readyAt);
  }

  function fill(): void {
    const request = mshrs.firstReturned();
    if (!lines.install(request, isL1d && requests.type[request] === Type.Rfo)) return;
    mshrs.freeFirstReturned();
    answer(request);
  }

  function write(): number {
    const request = writeQueue.peek();
    if (lines.hit(request, true) || (!isL1d && lines.install(request, true))) {
      queuedWrites.remove(request);
      requests.release(request);
    } else if (!isL1d) return clock.now;
    else if (!handleMiss(request, queuedWrites, writeQueue.readyAt)) return Cycle.Never;
    writeQueue.pop();
    return writeQueue.readyAt;
  }

  function read(): number {
    for (let turn = 0; turn < readsPerCycle && readQueue.readyAt <= clock.now; turn++) {
      const request = readQueue.peek();
      const isHit = lines.hit(request, false);
      if (isHit) queuedReads.remove(request);
      else if (!handleMiss(request, queuedReads, readQueue.readyAt)) return Cycle.Never;
      readQueue.pop();
      prefetcher?.(request, issuePrefetch);
      if (isHit) answer(request);
    }
    return readQueue.readyAt;
  }

  /** Moves a read, or an L1D store, from its queue to an MSHR. Returns false if it must stay at the head. */
  function handleMiss(request: number, queued: RequestIndex, readyAt: number): boolean {
    const pending = mshrs.index.find(request);
    if (pending === Handle.None && mshrs.free.isEmpty) return false;
    queued.remove(request);
    if (pending === Handle.None) {
      mshrs.take(request);
      below.acceptRead(requests.copy(request), readyAt);
    } else if (requests.type[pending] === Type.Prefetch) mshrs.takeOver(pending, request);
    else if (queued === queuedWrites) requests.release(request);
    else requests.merge(pending, request);
    return true;
  }

  function prefetch(): number {
    for (let turn = 0; turn < readsPerCycle && prefetchQueue.readyAt <= clock.now; turn++) {
      const request = prefetchQueue.peek();
      const isHit = lines.hit(request, false);
      const pending = isHit ? Handle.None : mshrs.index.find(request);
      if (!isHit && pending === Handle.None && (mshrs.free.isEmpty || !below.hasPrefetchRoom())) return Cycle.Never;
      queuedPrefetches.remove(request);
      if (isHit) answer(request);
      else if (pending !== Handle.None) requests.absorb(pending, request);
      else passPrefetchDown(request, prefetchQueue.readyAt);
      prefetchQueue.pop();
      if (aboveAwaitsPrefetchRoom) wakeAbove();
    }
    return prefetchQueue.readyAt;
  }

  function passPrefetchDown(request: number, readyAt: number): void {
    const isOnlyPassing = isL2 && requests.wanted[request] === Wanted.ByLlcOnly;
    if (!isOnlyPassing) mshrs.take(request);
    below.acceptPrefetch(isOnlyPassing ? request : requests.copy(request), readyAt);
  }

  function wakeAbove(): void {
    aboveAwaitsPrefetchRoom = false;
    for (const upper of above) upper.wakeBy(clock.now);
  }

  const writeRoom = (): number => writeSlots - writeQueue.size;

  return { alarm, tick, acceptRead, acceptPrefetch, acceptWrite, hasPrefetchRoom, writeRoom };
}
