import type { RunResult } from '../../simulate/result.ts';
import type { Plan, PlannedRun, Track } from '../plan/plan.ts';
import { scoreMixes } from './score-mixes.ts';
import { scoreTraces } from './score-traces.ts';
import type { FailureRow, MixRow, RunRow, Scores, SpeedupRow, SummaryRow } from './scores.ts';
import { bootstrapInterval, geometricMean } from './statistics.ts';

/** The runs that finished, by key. */
export type Results = ReadonlyMap<string, Pick<RunResult, 'seed' | 'cores'>>;

function runRows({ key, contender, workload, labels }: PlannedRun, results: Results): RunRow[] {
  const result = results.get(key);
  if (!result) return [];
  const { seed, cores } = result;
  // A literal that starts with a spread takes several times the time and memory, and there may be a million rows.
  return cores.map((counts, core) => ({ workload, core, trace: labels[core], seed, ...contender, ...counts }));
}

function failureRows({ key, contender, workload }: PlannedRun, causes: ReadonlyMap<string, string>): FailureRow[] {
  const cause = causes.get(key);
  return cause === undefined ? [] : [{ ...contender, workload, cause }];
}

function overLru(row: SpeedupRow | MixRow): number {
  return 'speedup' in row ? row.speedup : row.normalizedWeightedSpeedup;
}

/** A policy has a row only where LRU has one, so one with as many rows as LRU has them for the same workloads. */
function summarize(track: Track, rows: readonly (SpeedupRow | MixRow)[][], results: Results): SummaryRow[] {
  return track.series.map(({ contender, judgement, runs }, index) => {
    const ratios = rows[index].length === rows[0].length ? rows[index].map(overLru) : [];
    return {
      ...contender,
      cores: track.config.cores,
      geomean: ratios.length > 0 ? geometricMean(ratios) : undefined,
      interval: ratios.length > 1 ? bootstrapInterval(ratios) : undefined,
      workloads: ratios.length,
      failedRuns: runs.filter(({ key }) => !results.has(key)).length,
      storageBits: judgement.bits,
      budgetBits: judgement.budgetBits,
    };
  });
}

/** `causes` says, by key, why each run that has no result failed. */
export function scoreRuns(plan: Plan, results: Results, causes: ReadonlyMap<string, string>): Scores {
  const { warmup, instructions, weights } = plan.experiment;
  const tracks = plan.tracks.map((track) => {
    const isSingleCore = track.config.cores === 1;
    const speedups = isSingleCore ? scoreTraces(track, results, weights) : [];
    const mixes = isSingleCore ? [] : scoreMixes(track, results);
    return { speedups, mixes, summary: summarize(track, isSingleCore ? speedups : mixes, results) };
  });
  return {
    warmup,
    instructions,
    runs: plan.listed.flatMap((run) => runRows(run, results)),
    speedups: tracks.flatMap(({ speedups }) => speedups.flat()),
    mixes: tracks.flatMap(({ mixes }) => mixes.flat()),
    summary: tracks.flatMap(({ summary }) => summary),
    failures: plan.listed.flatMap((run) => failureRows(run, causes)),
  };
}
