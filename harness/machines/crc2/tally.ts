import type { CoreExports } from './core.ts';

/** Counts a core's retired instructions. The core only counts down a small number, to the next milestone. */
export class Tally {
  constructor(
    private readonly core: CoreExports,
    private milestone: number,
  ) {}

  get retired(): number {
    return this.milestone - this.core.untilMilestone();
  }

  /** The milestone must be less than 2^31 instructions away. */
  setMilestone(milestone: number): void {
    this.core.setUntilMilestone(milestone - this.retired);
    this.milestone = milestone;
  }
}
