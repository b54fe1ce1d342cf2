/** A core reads ahead of what it retires, by less than this. */
const READ_AHEAD = 2000;

/** How many of a trace's last `instructions` a run can measure without the trace starting again. */
export function measurable(instructions: number): number {
  return Math.max(Math.ceil(instructions / 2), instructions - READ_AHEAD);
}
