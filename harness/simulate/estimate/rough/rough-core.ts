import { Cost, CYCLES_PER_UNIT } from './costs.ts';

const MOST_BARRIERS = 256;

/** A core as a clock. It passes through nominal time at each window's pace, and stops at barriers for their answers. */
export class RoughCore {
  /** By window, then `Cost`. A last row takes what comes after the measurement. */
  readonly counts: Float64Array;
  clock = 0;
  /** The nominal cycle that it has reached. */
  position = 0;
  private window = 0;
  private windowStart = 0;
  private windowEnd: number;
  private pace: number;
  /** Those still ahead, the nearest last, and the cycles at which they open. */
  private readonly barriers = new Float64Array(MOST_BARRIERS);
  private readonly openings = new Float64Array(MOST_BARRIERS);
  private barrierCount = 0;
  /** When each is free again. */
  private readonly mshrs: Float64Array;

  constructor(
    private readonly windowEnds: readonly number[],
    private readonly paces: readonly number[],
    mshrs: number,
    private readonly hitLatency: number,
  ) {
    this.counts = new Float64Array((windowEnds.length + 1) * Cost.Count);
    this.mshrs = new Float64Array(mshrs);
    this.windowEnd = windowEnds[0];
    this.pace = paces[0];
  }

  count(cost: Cost): void {
    this.counts[this.window * Cost.Count + cost]++;
  }

  advance(position: number): void {
    while (this.barrierCount > 0 && this.barriers[this.barrierCount - 1] <= position) {
      const opening = this.openings[--this.barrierCount];
      this.move(this.barriers[this.barrierCount]);
      if (opening - this.clock > this.hitLatency) this.count(Cost.Stall);
      this.clock = Math.max(this.clock, opening);
    }
    this.move(position);
  }

  /** Nothing `ahead` nominal cycles from here is dispatched before `opening`. */
  block(ahead: number, opening: number): void {
    if (opening <= this.clock + ahead * this.pace || this.barrierCount === MOST_BARRIERS) return;
    const { barriers, openings } = this;
    const barrier = this.position + ahead;
    let place = this.barrierCount++;
    for (; place > 0 && barriers[place - 1] < barrier; place--) {
      barriers[place] = barriers[place - 1];
      openings[place] = openings[place - 1];
    }
    barriers[place] = barrier;
    openings[place] = opening;
  }

  /** When the MSHR that is free first is so. `holdMshr` then takes it. */
  nextMshr(): number {
    return this.mshrs[0];
  }

  holdMshr(until: number): void {
    const { mshrs } = this;
    let place = 0;
    for (; place + 1 < mshrs.length && mshrs[place + 1] < until; place++) mshrs[place] = mshrs[place + 1];
    mshrs[place] = until;
  }

  /** Moves its clock on, as if no time had passed. */
  skipTo(clock: number): void {
    const skipped = clock - this.clock;
    this.clock = clock;
    this.windowStart += skipped;
    for (let place = 0; place < this.barrierCount; place++) this.openings[place] += skipped;
  }

  finish(): void {
    this.advance(this.windowEnds[this.windowEnds.length - 1]);
  }

  private move(position: number): void {
    while (position >= this.windowEnd) this.closeWindow();
    if (position <= this.position) return;
    this.clock += (position - this.position) * this.pace;
    this.position = position;
  }

  private closeWindow(): void {
    this.clock += (this.windowEnd - this.position) * this.pace;
    this.position = this.windowEnd;
    this.counts[this.window++ * Cost.Count + Cost.Time] = (this.clock - this.windowStart) / CYCLES_PER_UNIT;
    this.windowStart = this.clock;
    const isLast = this.window === this.windowEnds.length;
    this.windowEnd = isLast ? Infinity : this.windowEnds[this.window];
    if (!isLast) this.pace = this.paces[this.window];
  }
}
