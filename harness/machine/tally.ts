/** Counts a core's retired instructions. The core only counts down a small number, to the next milestone. */
export class Tally {
  untilMilestone = 0;

  /** With `stopsAtMilestones`, the core retires up to a milestone and no further in that cycle. */
  constructor(
    private milestone: number,
    private readonly stopsAtMilestones: boolean,
  ) {}

  get retired(): number {
    return this.milestone - this.untilMilestone;
  }

  /** The milestone must be less than 2^30 instructions away. */
  setMilestone(milestone: number): void {
    this.untilMilestone = (milestone - this.retired) | 0;
    this.milestone = milestone;
  }

  mayRetire(width: number): number {
    return this.stopsAtMilestones ? Math.min(width, this.untilMilestone) : width;
  }
}
