import { type Clock, Cycle } from './clock.ts';

/** The steps of a core's turn, in order, a bit each. */
export const enum Step {
  Read = 1 << 0,
  OfferToItlb = 1 << 1,
  OfferToL1i = 1 << 2,
  Dispatch = 1 << 3,
  Execute = 1 << 4,
  EnterLoads = 1 << 5,
  EnterStores = 1 << 6,
  IssueStore = 1 << 7,
  IssueLoads = 1 << 8,
  TickItlb = 1 << 9,
  TickDtlb = 1 << 10,
  TickStlb = 1 << 11,
  TickL1i = 1 << 12,
  TickL1d = 1 << 13,
  TickL2 = 1 << 14,
  CollectItlb = 1 << 15,
  CollectL1i = 1 << 16,
  CollectDtlb = 1 << 17,
  CollectL1d = 1 << 18,
  Complete = 1 << 19,
  Retire = 1 << 20,
  All = (1 << 21) - 1,
}

/**
 * Which steps of a core's turn have work, and when. Whoever makes work for a step puts it here; a step that is taken
 * with nothing to do does no harm.
 */
export class Agenda {
  /** To be taken at the first chance: later in this turn, or else in the next cycle's. */
  due: number = Step.All;
  /** The steps of each coming cycle. An epoch is a whole number of its rounds. */
  private readonly wheel: Int32Array;
  private readonly mask: number;

  /** Nothing is planned more than `horizon` cycles ahead. */
  constructor(
    private readonly clock: Clock,
    private readonly horizon: number,
  ) {
    this.wheel = new Int32Array(1 << (32 - Math.clz32(horizon)));
    this.mask = this.wheel.length - 1;
  }

  soon(steps: Step): void {
    this.due |= steps;
  }

  at(cycle: number, steps: Step): void {
    if (cycle > this.clock.now) this.wheel[cycle & this.mask] |= steps;
    else this.due |= steps;
  }

  startTurn(now: number): void {
    this.due |= this.wheel[now & this.mask];
    this.wheel[now & this.mask] = 0;
  }

  /** Whether the step is due. If so, it no longer is. */
  take(step: Step): boolean {
    const { due } = this;
    if ((due & step) === 0) return false;
    this.due = due ^ step;
    return true;
  }

  nextTurnAfter(now: number): number {
    if (this.due !== 0) return now;
    const { wheel, mask } = this;
    const last = (now + this.horizon) | 0;
    for (let cycle = (now + 1) | 0; cycle <= last; cycle = (cycle + 1) | 0) if (wheel[cycle & mask] !== 0) return cycle;
    return Cycle.Never;
  }
}
