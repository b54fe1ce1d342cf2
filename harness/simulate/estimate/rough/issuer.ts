import { BLOCK_REQUESTS, Info, Kind, RequestBlock } from '../../../llc/stream/block.ts';
import { Outcome, type Outcomes } from '../../../llc/stream/outcomes.ts';
import { WaitCode } from '../../../llc/stream/waits.ts';
import type { MemorySketch } from '../../../machines/sketch.ts';
import { PREFETCH, RFO, WRITEBACK } from '../../../policy/access.ts';
import type { PacedClock } from './paced-clock.ts';
import type { RoughDram } from './rough-dram.ts';

/** The share of a hit's latency that lies before the LLC's lookup. */
const OUTWARD_SHARE = 0.6;
/** How long stores and prefetches can queue for an MSHR before the core feels it. */
const QUEUED_CYCLES = 200;
const MOST_DEFERRED = 32;
const UNANSWERED = -1;
const NONE = -1;

/** Sends one core's requests to the LLC and to DRAM in the order in which they become ready. It knows them by row. */
export class Issuer {
  private block = RequestBlock.allocate(0, 0, 0);
  private outcomes?: Outcomes;
  private readonly readyAt = new Float64Array(BLOCK_REQUESTS);
  private readonly answers = new Float64Array(BLOCK_REQUESTS);
  /** Each request's list of the links that wait for its answer, and how many of its own links still wait. */
  private readonly firstLink = new Int32Array(BLOCK_REQUESTS);
  private readonly nextLink = new Int32Array(BLOCK_REQUESTS * WaitCode.Parents);
  private readonly openLinks = new Uint8Array(BLOCK_REQUESTS);
  /** From `head` to `tail`, the requests that wait only for their time, the earliest first. */
  private readonly queue = new Int32Array(BLOCK_REQUESTS);
  private head = 0;
  private tail = 0;
  /** A ring of the dirty lines that writebacks push out. It takes a fill to cause a writeback, so each waits for one. */
  private readonly deferred = new Int32Array(MOST_DEFERRED);
  private firstDeferred = 0;
  private deferredCount = 0;
  /** When each MSHR is free again, the earliest first. */
  private readonly mshrs: Float64Array;

  constructor(
    private readonly clock: PacedClock,
    private readonly dram: RoughDram,
    private readonly memory: MemorySketch,
    mshrs: number,
  ) {
    this.mshrs = new Float64Array(mshrs);
  }

  /** All of the last block's requests must have been issued. */
  startBlock(block: RequestBlock, outcomes: Outcomes): void {
    this.block = block;
    this.outcomes = outcomes;
    this.head = this.tail = 0;
  }

  /** Takes a request whose instruction is dispatched now. */
  accept(row: number): void {
    const { waits } = this.block;
    if (this.typeOf(row) === WRITEBACK) {
      this.deferEviction(waits.request[row]);
      return;
    }
    this.readyAt[row] = this.clock.now + waits.issue[row] * WaitCode.Grain;
    this.answers[row] = UNANSWERED;
    this.firstLink[row] = NONE;
    let open = 0;
    for (let link = row * WaitCode.Parents; link < (row + 1) * WaitCode.Parents; link++) {
      const parent = row - (waits.links[link] & WaitCode.ParentMask);
      if (parent === row) continue;
      if (this.answers[parent] !== UNANSWERED) this.delay(row, link, this.answers[parent]);
      else {
        this.nextLink[link] = this.firstLink[parent];
        this.firstLink[parent] = link;
        open++;
      }
    }
    this.openLinks[row] = open;
    if (open === 0) this.enqueue(row);
  }

  issueUntil(time: number): void {
    while (this.head < this.tail && this.readyAt[this.queue[this.head]] <= time) this.issueNext();
  }

  /** Only for a request that the core cannot go on without, since all that are ready before it are issued. */
  answerOf(row: number): number {
    while (this.answers[row] === UNANSWERED && this.head < this.tail) this.issueNext();
    return this.answers[row];
  }

  private delay(row: number, link: number, parentAnswer: number): void {
    const ready = parentAnswer + this.block.waits.chains[link] * WaitCode.Grain;
    if (ready > this.readyAt[row]) this.readyAt[row] = ready;
  }

  private enqueue(row: number): void {
    const { queue, readyAt, head } = this;
    let place = this.tail++;
    for (; place > head && readyAt[queue[place - 1]] > readyAt[row]; place--) queue[place] = queue[place - 1];
    queue[place] = row;
  }

  private issueNext(): void {
    const { block, memory, mshrs } = this;
    const { flags, victims } = this.outcomes as Outcomes;
    const row = this.queue[this.head++];
    const place = block.waits.request[row];
    const holdsMshr = (block.waits.links[row * WaitCode.Parents] & WaitCode.HoldsMshr) !== 0;
    let issue = this.readyAt[row];
    if (holdsMshr && mshrs[0] > issue) {
      const type = this.typeOf(row);
      if (type === RFO || type === PREFETCH) this.clock.stallUntil(mshrs[0] - QUEUED_CYCLES);
      issue = mshrs[0];
    }
    let filled = issue + OUTWARD_SHARE * memory.hitLatency;
    if (!(flags[place] & Outcome.Hit)) {
      filled = this.dram.read(block.lineLow(place), filled) + memory.missLatency;
    }
    if (flags[place] & Outcome.WritesBack) this.dram.write(victims[place], filled);
    if (this.deferredCount > 0) this.writeDeferred(filled);
    const answer = filled + (1 - OUTWARD_SHARE) * memory.hitLatency;
    this.answers[row] = answer;
    if (holdsMshr) this.holdMshr(answer);
    for (let link = this.firstLink[row]; link !== NONE; link = this.nextLink[link]) {
      const child = Math.floor(link / WaitCode.Parents);
      this.delay(child, link, answer);
      if (--this.openLinks[child] === 0) this.enqueue(child);
    }
  }

  private holdMshr(until: number): void {
    const { mshrs } = this;
    let place = 0;
    for (; place + 1 < mshrs.length && mshrs[place + 1] < until; place++) mshrs[place] = mshrs[place + 1];
    mshrs[place] = until;
  }

  private deferEviction(place: number): void {
    const { flags, victims } = this.outcomes as Outcomes;
    if (!(flags[place] & Outcome.WritesBack)) return;
    if (this.deferredCount === MOST_DEFERRED) this.writeDeferred(this.clock.now);
    this.deferred[(this.firstDeferred + this.deferredCount++) % MOST_DEFERRED] = victims[place];
  }

  private writeDeferred(time: number): void {
    this.dram.write(this.deferred[this.firstDeferred], time);
    this.firstDeferred = (this.firstDeferred + 1) % MOST_DEFERRED;
    this.deferredCount--;
  }

  private typeOf(row: number): number {
    return (this.block.info[this.block.waits.request[row]] >>> Info.KindShift) & Kind.TypeMask;
  }
}
