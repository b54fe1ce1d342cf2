import type { DramConfig } from '../../config/config.ts';
import { type Clock, Cycle } from '../clock.ts';
import { Slot } from '../structures/slot-set.ts';
import { DramQueue } from './dram-queue.ts';
import type { Frames } from './frames.ts';
import type { Mshrs } from './mshrs.ts';
import type { LowerLevel, Ticking } from './ports.ts';
import { Handle, type Requests } from './requests.ts';

const enum Bank {
  Count = 64,
  NoRow = -1,
}

export interface Dram extends Ticking, Pick<LowerLevel, 'acceptRead' | 'acceptPrefetch' | 'hasPrefetchRoom'> {
  /** Takes a physical line number. */
  acceptWrite(line: number): void;
  hasWriteRoom(): boolean;
}

export interface DramParts {
  readonly config: DramConfig;
  readonly clock: Clock;
  readonly requests: Requests;
  readonly frames: Frames;
  readonly llc: Mshrs;
}

/** One channel: two queues, 64 banks and a data bus. */
export function createDram({ config, clock, requests, frames, llc }: DramParts): Dram {
  const { writeHighWatermark, writeLowWatermark, rowHitLatency, rowMissLatency, turnaroundLatency, busCycles } = config;
  const alarm = clock.alarm();
  const reads = new DramQueue(config.readQueue);
  const writes = new DramQueue(config.writeQueue);
  const openRows = new Int32Array(Bank.Count).fill(Bank.NoRow);
  const isBusy = new Uint8Array(Bank.Count);
  const bankReadyAt = clock.cycles(Bank.Count);
  const busFree = clock.alarm(0);
  /** The queue that is being served, which is the mode. */
  let queue = reads;
  /** Its started request with the lowest stamp. */
  let oldest: number = Slot.None;
  /** False while every waiting request is known to need a busy bank. */
  let mayStart = false;

  function acceptRead(request: number, key: number, readyAt: number): boolean {
    const line = frames.lineNumberOf(key);
    if (!clock.isWarm || writes.holds(line)) answer(request);
    else join(reads, line, readyAt, request);
    return true;
  }

  function acceptWrite(line: number): void {
    if (clock.isWarm && !writes.holds(line)) join(writes, line, clock.now, Handle.None);
  }

  function join(target: DramQueue, line: number, stamp: number, request: number): void {
    target.add(line, clock.epochStart + stamp, request);
    if (target === queue) mayStart = true;
    alarm.at = clock.now;
  }

  function answer(request: number): void {
    llc.markReturned(requests.key[request]);
    requests.release(request);
  }

  function tick(): void {
    if (shouldSwitchMode()) switchMode();
    if (mayStart) start();
    if (oldest !== Slot.None && bankReadyAt[queue.banks[oldest]] <= clock.now) finish();
    if (mayStart || shouldSwitchMode()) alarm.at = clock.now;
    else alarm.at = oldest === Slot.None ? Cycle.Never : bankReadyAt[queue.banks[oldest]];
  }

  function shouldSwitchMode(): boolean {
    if (queue === reads) return writes.size >= writeHighWatermark;
    return writes.size === 0 || (writes.size < writeLowWatermark && reads.size > 0);
  }

  function switchMode(): void {
    const { started } = queue;
    while (started.size > 0) {
      const slot = started.slots[--started.size];
      const bank = queue.banks[slot];
      queue.waiting.add(slot);
      queue.stamps[slot] = clock.cycle;
      isBusy[bank] = 0;
      if (bankReadyAt[bank] - rowHitLatency > clock.now) openRows[bank] = Bank.NoRow;
    }
    busFree.at += turnaroundLatency;
    queue = queue === reads ? writes : reads;
    oldest = Slot.None;
    mayStart = true;
  }

  function start(): void {
    const { banks, rows, waiting } = queue;
    let bestOpen: number = Slot.None;
    let bestClosed: number = Slot.None;
    let candidates = 0;
    for (let place = 0; place < waiting.size; place++) {
      const slot = waiting.slots[place];
      if (isBusy[banks[slot]] === 1) continue;
      candidates++;
      if (openRows[banks[slot]] === rows[slot]) bestOpen = queue.older(bestOpen, slot);
      else bestClosed = queue.older(bestClosed, slot);
    }
    mayStart = candidates > 1;
    if (bestOpen !== Slot.None) occupyBank(bestOpen, rowHitLatency);
    else if (bestClosed !== Slot.None) occupyBank(bestClosed, rowMissLatency);
  }

  function occupyBank(slot: number, latency: number): void {
    const bank = queue.banks[slot];
    queue.waiting.remove(slot);
    queue.started.add(slot);
    queue.stamps[slot] = clock.cycle + latency;
    isBusy[bank] = 1;
    openRows[bank] = queue.rows[slot];
    bankReadyAt[bank] = clock.now + latency;
    oldest = queue.older(oldest, slot);
  }

  function finish(): void {
    const bank = queue.banks[oldest];
    if (busFree.at > clock.now) {
      bankReadyAt[bank] = busFree.at;
      return;
    }
    isBusy[bank] = 0;
    queue.removeStarted(oldest);
    // As in the kit, a write does not hold the bus.
    if (queue === reads) {
      busFree.at = clock.now + busCycles;
      answer(reads.requests[oldest]);
    }
    oldest = queue.oldestStarted();
    mayStart = queue.waiting.size > 0;
  }

  return {
    alarm,
    tick,
    acceptRead,
    acceptPrefetch: acceptRead,
    acceptWrite,
    // A config leaves room in the read queue for each of the LLC's MSHRs.
    hasPrefetchRoom: () => true,
    hasWriteRoom: () => !writes.free.isEmpty,
  };
}
