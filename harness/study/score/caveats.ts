import { neverFilled, unfilledWarnings, type WorkloadOccupancy } from '../../llc/unfilled.ts';
import type { Scores } from './scores.ts';

/** What a reader of one config's scores should know about its workloads. */
export interface Caveats {
  /** The workloads with which LRU never filled the LLC. */
  readonly unfilled: readonly WorkloadOccupancy[];
  /** The traces that ended and started again, each with the most times that it did so in a run. */
  readonly wraps: ReadonlyMap<string, number>;
}

export function caveatsOf({ runs, summary }: Scores, config: string): Caveats {
  const baseline = summary[0].policy;
  const occupancies = new Map<string, number>();
  const wraps = new Map<string, number>();
  const raise = (most: Map<string, number>, name: string, value: number): unknown =>
    most.set(name, Math.max(most.get(name) ?? 0, value));
  for (const row of runs) {
    if (row.config !== config) continue;
    if (row.wraps > 0) raise(wraps, row.trace, row.wraps);
    // In a mix, the core that finished last saw the most.
    if (row.policy === baseline && row.occupancy) raise(occupancies, row.workload, row.occupancy.atEnd);
  }
  const workloads = [...occupancies].map(([workload, occupancy]) => ({ workload, occupancy }));
  return { unfilled: workloads.filter(neverFilled), wraps };
}

/** The caveats of a whole batch, for a terminal. */
export function caveatWarnings(scores: Scores): string[] {
  const wrapped = new Set(scores.runs.filter(({ wraps }) => wraps > 0).map(({ trace }) => trace));
  const configs = new Set(scores.summary.map(({ config }) => config));
  return [
    ...[...wrapped].map((trace) => `The trace ${trace} ended and started again. See "wraps" in runs.csv.`),
    ...[...configs].flatMap((config) => unfilledWarnings(config, caveatsOf(scores, config).unfilled)),
  ];
}
