import type { ScreenedResult } from '../../simulate/estimate/result.ts';
import type { Outcomes } from '../evaluators/evaluator.ts';
import type { Experiment } from '../experiment.ts';
import type { PlannedRun, Series, Track } from '../plan/plan.ts';
import { scoreMixes } from './score-mixes.ts';
import { scoreTraces } from './score-traces.ts';
import { type Estimates, meansOf, type ScreenMean, type ScreenRow, withScores } from './screening.ts';
import { geometricMean, sum } from './statistics.ts';

type Results = Outcomes['results'];
type Estimate = Pick<Estimates, 'estimatedSpeedup' | 'estimatedWeightedSpeedup'>;

/** For each policy, by the label of a workload or a program. A small cache has no timing, and so no estimates. */
function estimatesOf(track: Track, results: Results, weights?: Experiment['weights']): Map<string, Estimate>[] {
  if (track.config.cores > 1) {
    return scoreMixes(track, results).map(
      (rows) =>
        new Map(
          rows.map((row) => [
            row.mix,
            { estimatedSpeedup: row.normalizedWeightedSpeedup, estimatedWeightedSpeedup: row.weightedSpeedup },
          ]),
        ),
    );
  }
  return scoreTraces(track, results, weights).map(
    (rows) =>
      new Map(rows.map((row) => [row.trace, { estimatedSpeedup: row.speedup, estimatedWeightedSpeedup: null }])),
  );
}

function rowOf(
  { judgement }: Series,
  run: PlannedRun,
  result: ScreenedResult,
  estimate?: Estimate,
): Omit<ScreenRow, 'mpkiReduction' | 'gapClosed'> {
  const { demands, demandMisses, statistics, instructions, cores } = result;
  // The judge sizes a policy for lines of 64 bytes, and only the judge can size one that keeps no ledger.
  const bits = result.bits === 0 ? judgement.bits : result.bits;
  return {
    workload: run.workload,
    ...run.contender,
    needs: judgement.needs,
    demands,
    demandMisses,
    bits: Number.isFinite(bits) ? (bits as number) : null,
    statistics,
    demandMpki: (1000 * demandMisses) / instructions,
    estimatedSpeedup: null,
    estimatedWeightedSpeedup: null,
    estimatedIpc: cores.length > 0 ? sum(cores.map(({ ipc }) => ipc)) : null,
    ...estimate,
  };
}

/** The rows and the means of one config. LRU comes first and Belady last, and neither has failed. */
export function scoreScreening(
  track: Track,
  results: Results,
  weights: Experiment['weights'],
): { rows: ScreenRow[]; means: ScreenMean[] } {
  const estimates = estimatesOf(track, results);
  const rows = track.series[0].runs.flatMap((_, workload) =>
    withScores(
      track.series.flatMap((series, policy) => {
        const run = series.runs[workload];
        const result = results.get(run.key) as ScreenedResult | undefined;
        return result ? [rowOf(series, run, result, estimates[policy].get(run.workload))] : [];
      }),
    ),
  );
  const byProgram = weights ? estimatesOf(track, results, weights) : estimates;
  const meanSpeedups = new Map(
    track.series.map(({ contender }, policy) => {
      const speedups = [...byProgram[policy].values()].flatMap(({ estimatedSpeedup }) => estimatedSpeedup ?? []);
      return [contender.policy, speedups.length > 0 ? geometricMean(speedups) : null];
    }),
  );
  const means = meansOf(rows, track.series[0].runs.length);
  return { rows, means: means.map((mean) => ({ ...mean, estimatedSpeedup: meanSpeedups.get(mean.policy) ?? null })) };
}
