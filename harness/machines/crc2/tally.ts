import type { CoreExports } from './core.ts';

/** Counts a core's retired instructions. The core only counts down a small number, to the next milestone. */
export class Tally {
  constructor(
    private readonly core: CoreExports,
    private milestone: number,
    /** The cycle that the machine has reached for this core, which may have run ahead. */
    private readonly lastTurn: () => number,
  ) {}

  get retired(): number {
    return this.milestone - this.core.untilMilestone(this.lastTurn());
  }

  /** The milestone must be less than 2^31 instructions away. */
  setMilestone(milestone: number): void {
    this.core.moveMilestone(milestone - this.milestone);
    this.milestone = milestone;
  }
}
