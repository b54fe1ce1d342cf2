import type { RequestBlock } from '../../../llc/stream/block.ts';
import type { Outcomes } from '../../../llc/stream/outcomes.ts';
import { ticksOfStep, WaitCode, WaitColumns } from '../../../llc/stream/waits.ts';
import type { Issuer } from './issuer.ts';
import type { PacedClock } from './paced-clock.ts';

const MOST_BARRIERS = 512;
/** In place of a row, once its block has ended. */
const ANSWERED = -1;

/** Dispatches one core's requests as its clock reaches them, and stops at each barrier for its answer. */
export class RoughCore {
  private waits = new WaitColumns(new ArrayBuffer(0), 0, 0);
  private next = 0;
  private end = 0;
  /** The barriers that lie ahead, the nearest last: their nominal cycles, and the rows that they wait for. */
  private readonly barriers = new Float64Array(MOST_BARRIERS);
  private readonly rows = new Int32Array(MOST_BARRIERS);
  /** For those of earlier blocks, how long after this block's start they open. */
  private readonly openings = new Float64Array(MOST_BARRIERS);
  private barrierCount = 0;
  private blockStart = 0;

  constructor(
    readonly clock: PacedClock,
    private readonly issuer: Issuer,
  ) {}

  get hasNext(): boolean {
    return this.next < this.end;
  }

  /** Its requests are the block's rows from `first` to before `end`. */
  startBlock(block: RequestBlock, outcomes: Outcomes, first: number, end: number): void {
    this.waits = block.waits;
    this.next = first;
    this.end = end;
    this.blockStart = this.clock.now;
    this.issuer.startBlock(block, outcomes);
    this.approachNext();
  }

  dispatchNext(): void {
    const row = this.next++;
    const ticks = this.waits.barrier[row];
    this.issuer.accept(row);
    if (ticks !== WaitCode.NoBarrier) this.addBarrier(this.clock.position + ticks / WaitCode.TicksPerCycle, row);
    this.approachNext();
  }

  endBlock(): void {
    this.issuer.issueUntil(Infinity);
    for (let place = 0; place < this.barrierCount; place++) {
      this.openings[place] = this.openingOf(place) - this.clock.now;
      this.rows[place] = ANSWERED;
    }
    this.blockStart = this.clock.now;
  }

  finish(): void {
    this.advance(this.clock.end);
  }

  private approachNext(): void {
    if (!this.hasNext) return;
    this.advance(this.clock.position + ticksOfStep(this.waits.step[this.next]) / WaitCode.TicksPerCycle);
    this.issuer.issueUntil(this.clock.now);
  }

  private advance(position: number): void {
    const { clock, barriers } = this;
    while (this.barrierCount > 0 && barriers[this.barrierCount - 1] <= position) {
      clock.moveTo(barriers[--this.barrierCount]);
      clock.stallUntil(this.openingOf(this.barrierCount));
    }
    clock.moveTo(position);
  }

  private openingOf(place: number): number {
    const row = this.rows[place];
    if (row === ANSWERED) return this.blockStart + this.openings[place];
    return this.issuer.answerOf(row) + this.waits.tail[row] * WaitCode.Grain;
  }

  private addBarrier(barrier: number, row: number): void {
    const { barriers, rows, openings } = this;
    if (this.barrierCount === MOST_BARRIERS) return;
    let place = this.barrierCount++;
    for (; place > 0 && barriers[place - 1] < barrier; place--) {
      barriers[place] = barriers[place - 1];
      rows[place] = rows[place - 1];
      openings[place] = openings[place - 1];
    }
    barriers[place] = barrier;
    rows[place] = row;
  }
}
