import { groupBy } from '../../../base/group-by.ts';
import { traceLabels } from '../../../trace/find.ts';
import type { Experiment } from '../../experiment.ts';
import { sliceOf } from './slice-name.ts';

type Weights = NonNullable<Experiment['weights']>;

/** Published sets leave out the SimPoints of under 1%, and stay above this. */
const LEAST_COVERAGE = 0.8;

function leftOutWarnings(weights: Weights, traces: readonly string[]): string[] {
  const weighted = new Set(Object.values(weights).flatMap(Object.keys));
  const programs = new Set([...Object.keys(weights), ...[...weighted].map((trace) => sliceOf(trace).program)]);
  const labels = traceLabels([...traces, ...weighted]);
  const unweighted = groupBy(
    traces.filter((trace) => !weighted.has(trace)),
    (trace) => sliceOf(trace).program,
  );
  return [...unweighted]
    .filter(([program, strays]) => programs.has(program) || strays.length > 1)
    .map(
      ([program, strays]) =>
        `No weight is given for ${strays.map((trace) => labels.get(trace)).join(', ')}. A trace with none counts as a ` +
        `program of its own, so ${program} enters the mean more than once. Give it a weight, or leave it out.`,
    );
}

function coverageWarnings(weights: Weights): string[] {
  return Object.entries(weights).flatMap(([program, slices]) => {
    const percent = Math.round(1000 * Object.values(slices).reduce((a, b) => a + b, 0)) / 10;
    if (percent >= 100 * LEAST_COVERAGE) return [];
    return `The weights of ${program} cover only ${percent}% of it, and are scaled up to stand for all. Add its other SimPoints.`;
  });
}

/** What would make a weighted mean say something else than it seems to. */
export function weightWarnings({ weights, traces, configs }: Experiment): string[] {
  if (!weights || !configs.some(({ cores }) => cores === 1)) return [];
  return [...leftOutWarnings(weights, traces), ...coverageWarnings(weights)];
}
