import type { CacheConfig } from '../../config/config.ts';
import { type Clock, Cycle, earlier } from '../clock.ts';
import { Slot } from '../structures/slot-set.ts';
import type { Mshrs } from './mshrs.ts';
import type { Cache, Lines, LowerLevel, Prefetcher, ReadOnlyLevel } from './ports.ts';
import { RequestQueue } from './request-queue.ts';
import { Handle, Page, type Requests, Type, Wanted } from './requests.ts';

export interface CacheParts {
  readonly role: 'itlb' | 'dtlb' | 'stlb' | 'l1i' | 'l1d' | 'l2' | 'llc';
  readonly config: CacheConfig;
  readonly clock: Clock;
  readonly requests: Requests;
  readonly mshrs: Mshrs;
  readonly lines: Lines;
  /** Only a cache with a prefetch queue needs more than reads of it. */
  readonly below: LowerLevel | ReadOnlyLevel;
  /** None for a first-level cache. */
  readonly above: readonly Mshrs[];
  readonly prefetcher?: Prefetcher;
  /** Fills in the pc of one of the core's reads. Most of them hit, and never need it. */
  sign?(request: number): void;
  /** Takes over a request whose line is here. */
  answer(request: number): void;
}

/** The queues and the four stages that every cache and TLB has. */
export function createCache(parts: CacheParts): Cache {
  const { config, clock, requests, mshrs, lines, above, prefetcher, sign, answer } = parts;
  const { latency, readsPerCycle, readQueue: readSlots, writeQueue: writeSlots, prefetchQueue: prefetchSlots } = config;
  const below = parts.below as LowerLevel;
  const isFirstLevel = parts.role !== 'llc' && above.length === 0;
  const isL1d = parts.role === 'l1d';
  const isL2 = parts.role === 'l2';
  const readQueue = new RequestQueue(clock, readSlots);
  const writeQueue = new RequestQueue(clock, writeSlots, isL1d ? requests.offset : undefined);
  const prefetchQueue = new RequestQueue(clock, prefetchSlots);
  let aboveAwaitsPrefetchRoom = false;

  const isBeingWritten = (request: number, key: number): boolean =>
    writeSlots > 0 && writeQueue.size > 0 && writeQueue.find(request, key) !== Handle.None;

  function acceptRead(request: number, key: number): boolean {
    if (isFirstLevel) requests.clearWaiters(request);
    if (isBeingWritten(request, key)) {
      answer(request);
      return true;
    }
    const queued = readQueue.find(request, key);
    if (queued !== Handle.None) merge(queued, request, request);
    else if (readQueue.size === readSlots) return false;
    else join(readQueue, request, key);
    return true;
  }

  function acceptPrefetch(request: number, key: number): void {
    const queued = prefetchQueue.find(request, key);
    if (isBeingWritten(request, key)) answer(request);
    else if (queued !== Handle.None) requests.absorb(queued, request);
    else join(prefetchQueue, request, key);
  }

  function acceptWrite(request: number, key: number): void {
    if (isBeingWritten(request, key)) requests.release(request);
    else join(writeQueue, request, key);
  }

  function join(queue: RequestQueue, request: number, key: number): void {
    const readyAt = clock.after(latency);
    queue.push(request, key, readyAt);
    mshrs.wakeBy(readyAt);
  }

  /** Below the first level, all that matters of a waiter is which cache asked. */
  function merge(owner: number, waiter: number, lastWaiter: number): void {
    if (isFirstLevel) requests.addWaiters(owner, waiter, lastWaiter);
    else requests.absorb(owner, waiter);
  }

  function issuePrefetch(cause: number, lineInPage: number, wanted: Wanted): void {
    if (lineInPage < 0 || lineInPage >= Page.Lines || prefetchQueue.size === prefetchSlots) return;
    const key = (requests.key[cause] & ~Page.LineMask) | lineInPage;
    acceptPrefetch(requests.derive(cause, key, 0, Type.Prefetch, wanted), key);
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
  function tick(): number {
    const { now } = clock;
    if (mshrs.inUse > 0 && mshrs.returned.readyAt <= now) fill();
    let next: number = Cycle.Never;
    if (writeSlots > 0 && writeQueue.size > 0) next = writeQueue.readyAt <= now ? write() : writeQueue.readyAt;
    next = earlier(next, read(now));
    if (prefetchSlots > 0 && prefetchQueue.size > 0 && readQueue.size === 0) next = earlier(next, prefetch(now));
    return mshrs.inUse > 0 ? earlier(next, mshrs.returned.readyAt) : next;
  }

  function fill(): void {
    const slot = mshrs.returned.peek();
    const request = mshrs.requestIn[slot];
    if (!lines.install(request, mshrs.keyIn[slot], isL1d && requests.type[request] === Type.Rfo)) return;
    mshrs.freeFirstReturned();
    answer(request);
  }

  function write(): number {
    const { headRequest: request, headKey: key } = writeQueue;
    if (lines.write(request, key) || (!isL1d && lines.install(request, key, true))) requests.release(request);
    else if (!isL1d) return clock.now;
    else if (!writeMiss(request, key)) return Cycle.Never;
    writeQueue.pop();
    return writeQueue.readyAt;
  }

  function writeMiss(request: number, key: number): boolean {
    const slot = mshrs.find(key);
    requests.clearWaiters(request);
    if (slot === Slot.None) return sendMiss(request, key);
    // As in the kit, a store that finds a load's MSHR is forgotten, and leaves the line clean.
    if (!takeOver(slot, request)) requests.release(request);
    return true;
  }

  function read(now: number): number {
    for (let turn = 0; turn < readsPerCycle; turn++) {
      const { readyAt } = readQueue;
      if (readyAt > now) return readyAt;
      const { headRequest: request, headKey: key } = readQueue;
      if (!(lines.read(request, key) ? readHit(request, key) : readMiss(request, key))) return Cycle.Never;
      readQueue.pop();
    }
    return readQueue.readyAt;
  }

  function readHit(request: number, key: number): boolean {
    if (prefetcher) {
      fillIn(request, key);
      prefetcher(request, issuePrefetch);
    }
    answer(request);
    return true;
  }

  function readMiss(request: number, key: number): boolean {
    const slot = mshrs.find(key);
    fillIn(request, key);
    if (slot === Slot.None && !sendMiss(request, key)) return false;
    prefetcher?.(request, issuePrefetch);
    if (slot !== Slot.None && !takeOver(slot, request))
      merge(mshrs.requestIn[slot], request, requests.lastWaiter[request]);
    return true;
  }

  function fillIn(request: number, key: number): void {
    if (!isFirstLevel) return;
    requests.key[request] = key;
    sign?.(request);
  }

  /** Returns false if no MSHR is free. */
  function sendMiss(request: number, key: number): boolean {
    if (mshrs.free.isEmpty) return false;
    mshrs.take(request, key);
    below.acceptRead(requests.copy(request), key, readQueue.readyAt);
    return true;
  }

  /** A demand replaces a prefetch in its MSHR. Returns false if the MSHR is not a prefetch's. */
  function takeOver(slot: number, demand: number): boolean {
    const pending = mshrs.requestIn[slot];
    if (requests.type[pending] !== Type.Prefetch) return false;
    mshrs.requestIn[slot] = demand;
    requests.absorb(demand, pending);
    return true;
  }

  function prefetch(now: number): number {
    for (let turn = 0; turn < readsPerCycle && prefetchQueue.readyAt <= now; turn++) {
      const { headRequest: request, headKey: key } = prefetchQueue;
      if (lines.read(request, key)) answer(request);
      else if (!handlePrefetchMiss(request, key)) return Cycle.Never;
      prefetchQueue.pop();
      if (aboveAwaitsPrefetchRoom) wakeAbove();
    }
    return prefetchQueue.readyAt;
  }

  function handlePrefetchMiss(request: number, key: number): boolean {
    const slot = mshrs.find(key);
    if (slot !== Slot.None) {
      requests.absorb(mshrs.requestIn[slot], request);
      return true;
    }
    if (mshrs.free.isEmpty || !below.hasPrefetchRoom()) return false;
    const isOnlyPassing = isL2 && requests.wanted[request] === Wanted.ByLlcOnly;
    if (!isOnlyPassing) mshrs.take(request, key);
    below.acceptPrefetch(isOnlyPassing ? request : requests.copy(request), key, prefetchQueue.readyAt);
    return true;
  }

  function wakeAbove(): void {
    aboveAwaitsPrefetchRoom = false;
    for (const upper of above) upper.wakeBy(clock.now);
  }

  const writeRoom = (): number => writeSlots - writeQueue.size;

  return { tick, acceptRead, acceptPrefetch, acceptWrite, hasPrefetchRoom, writeRoom };
}
