import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { ahead } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { setting } from '../settings';
import { Bank, DramQueue, DramRequest, older } from './dram-queue';
import { llc } from './llc';

const BANKS = 64;
const NO_ROW = -1;

/** One channel: two queues, 64 banks and a data bus. */
export namespace dram {
  /** The cycle of its next tick. */
  export let alarm: Cycle = NEVER;
  const reads = changetype<DramQueue>(memory.data(offsetof<DramQueue>()));
  const writes = changetype<DramQueue>(memory.data(offsetof<DramQueue>()));
  const banks = changetype<Bank>(memory.data(BANKS * offsetof<Bank>()));
  let writeHighWatermark = 0;
  let writeLowWatermark = 0;
  let rowHitLatency = 0;
  let rowMissLatency = 0;
  let turnaroundLatency = 0;
  let busCycles = 0;
  let busFreeAt: Cycle = 0;
  /** The queue that is being served, which is the mode. */
  let queue = reads;
  /** Its started request with the lowest stamp. */
  let oldest: DramRequest | null = null;
  /** False while every waiting request is known to need a busy bank. */
  let mayStart = false;

  export function build(): void {
    writeHighWatermark = setting('dram', 'writeHighWatermark');
    writeLowWatermark = setting('dram', 'writeLowWatermark');
    rowHitLatency = setting('dram', 'rowHitLatency');
    rowMissLatency = setting('dram', 'rowMissLatency');
    turnaroundLatency = setting('dram', 'turnaroundLatency');
    busCycles = setting('dram', 'busCycles');
    reads.build(setting('dram', 'readQueue'));
    writes.build(setting('dram', 'writeQueue'));
    for (let bank = 0; bank < BANKS; bank++) ahead(banks, bank).openRow = NO_ROW;
    busFreeAt = clock.now;
  }

  export function hasWriteRoom(): bool {
    return !writes.isFull;
  }

  /** `stamp` is when the request was ready in the LLC. */
  export function acceptRead(line: u64, stamp: Cycle): void {
    if (!clock.isWarm() || writes.holds(line)) llc.reads.markReturned(line);
    else join(reads, line, stamp);
  }

  export function acceptWrite(line: u64): void {
    if (clock.isWarm() && !writes.holds(line)) join(writes, line, clock.now);
  }

  function join(target: DramQueue, line: u64, stamp: Cycle): void {
    const request = target.add(line);
    // The rank is bits 8-10 of the line number, the bank within it bits 0-2, and the row bits 11-25.
    request.bank = ahead(banks, ((i32(line) >> 5) & 0b111_000) | (i32(line) & 0b111));
    request.row = (i32(line) >> 11) & 0x7fff;
    request.stamp = stamp;
    if (target === queue) mayStart = true;
    alarm = clock.now;
  }

  export function tick(): void {
    if (shouldSwitchMode()) switchMode();
    if (mayStart) start();
    if (nextFinish() <= clock.now) finish(changetype<DramRequest>(oldest));
    alarm = mayStart || shouldSwitchMode() ? clock.now : nextFinish();
  }

  function nextFinish(): Cycle {
    const request = oldest;
    return request === null ? NEVER : request.bank.readyAt;
  }

  function shouldSwitchMode(): bool {
    if (queue === reads) return writes.size >= writeHighWatermark;
    return writes.size === 0 || (writes.size < writeLowWatermark && reads.size > 0);
  }

  function switchMode(): void {
    const started = queue.started;
    while (started.size > 0) {
      const request = started.requests[--started.size];
      queue.waiting.add(request);
      request.stamp = clock.now;
      request.bank.isBusy = 0;
      if (request.bank.readyAt > clock.now + rowHitLatency) request.bank.openRow = NO_ROW;
    }
    busFreeAt += turnaroundLatency;
    queue = queue === reads ? writes : reads;
    oldest = null;
    mayStart = true;
  }

  function start(): void {
    const waiting = queue.waiting;
    let bestOpen: DramRequest | null = null;
    let bestClosed: DramRequest | null = null;
    let candidates = 0;
    for (let place = 0; place < waiting.size; place++) {
      const request = waiting.requests[place];
      if (request.bank.isBusy) continue;
      candidates++;
      if (request.bank.openRow === request.row) bestOpen = older(bestOpen, request);
      else bestClosed = older(bestClosed, request);
    }
    mayStart = candidates > 1;
    if (bestOpen !== null) occupyBank(bestOpen, rowHitLatency);
    else if (bestClosed !== null) occupyBank(bestClosed, rowMissLatency);
  }

  function occupyBank(request: DramRequest, latency: i32): void {
    queue.waiting.remove(request);
    queue.started.add(request);
    request.stamp = clock.now + latency;
    request.bank.isBusy = 1;
    request.bank.openRow = request.row;
    request.bank.readyAt = request.stamp;
    oldest = older(oldest, request);
  }

  function finish(request: DramRequest): void {
    if (busFreeAt > clock.now) {
      request.bank.readyAt = busFreeAt;
      return;
    }
    request.bank.isBusy = 0;
    queue.removeStarted(request);
    // As in the kit, a write does not hold the bus.
    if (queue === reads) {
      busFreeAt = clock.now + busCycles;
      llc.reads.markReturned(request.key);
    }
    oldest = queue.started.oldest();
    mayStart = queue.waiting.size > 0;
  }
}
