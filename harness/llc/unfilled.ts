/** A few sets stay short of lines long after the rest have begun to evict, so full does not mean every place. */
const FULL = 0.95;
const MOST_NAMED = 5;

export interface WorkloadOccupancy {
  readonly workload: string;
  /** The share of the LLC's places that held a line at the end of the run. */
  readonly occupancy: number;
}

export function neverFilled({ occupancy }: WorkloadOccupancy): boolean {
  return occupancy < FULL;
}

export function describeOccupancy({ workload, occupancy }: WorkloadOccupancy): string {
  return `${workload} (${occupancy < 0.01 ? 'under 1' : Math.floor(100 * occupancy)}% full)`;
}

/** One warning for all of a config's workloads that never filled its LLC, or none. */
export function unfilledWarnings(config: string, workloads: readonly WorkloadOccupancy[]): string[] {
  const unfilled = workloads.filter(neverFilled);
  if (unfilled.length === 0) return [];
  const named = unfilled.slice(0, MOST_NAMED).map(describeOccupancy).join(', ');
  const more = unfilled.length > MOST_NAMED ? ` and ${unfilled.length - MOST_NAMED} more` : '';
  return [
    `On ${config} the LLC never filled with ${named}${more}. A policy has few victims to choose there, so all score ` +
      'much the same. Run more instructions, or use traces that touch more memory.',
  ];
}
