import { InputError } from '../../base/errors.ts';
import { seededRandom } from '../../policy/random.ts';
import { writeTuning } from '../../report/tuning.ts';
import { DEFAULT_INSTRUCTIONS, DEFAULT_WARMUP } from '../../simulate/request.ts';
import type { EvaluationOptions } from '../../study/evaluators/evaluator.ts';
import { localExecutor } from '../../study/executors/local-executor.ts';
import { checkShape, checkTraces } from '../../study/plan/check.ts';
import type { TuningReport } from '../../study/score/tuning.ts';
import type { BatchReporter } from '../batch/batch.ts';
import type { Contest } from '../contest/contest.ts';
import { loadTracks, mixSizesOf } from '../contest/tracks.ts';
import { DEFAULT_MIX_SEED } from '../contest/workloads.ts';
import { sizeUp } from './candidate.ts';
import { auditedWinner, confirmBest, refuseRuleBreaker } from './finals.ts';
import { splitWorkloads } from './programs.ts';
import { Search } from './search.ts';
import { spaceOf } from './space.ts';

export const TUNING_DEFAULTS = { candidates: 108, holdOut: 0.25, confirm: 3 } as const;

/** The contest to tune for, and how hard to try. `seed` also seeds the search and the choice of programs to hold out. */
export interface Tuning
  extends Pick<Contest, 'traces' | 'mixes' | 'weights' | 'seed' | 'configs' | 'simulator' | 'warmup' | 'instructions'> {
  /** As on the command line. A sweep gives a parameter's values, and a single value fixes it. */
  readonly policy: string;
  /** The most to screen. With `seconds` there is no limit unless this gives one. */
  readonly candidates?: number;
  /** No round of the search starts after so long. */
  readonly seconds?: number;
  /** The share of the programs to keep out of the search. */
  readonly holdOut?: number;
  /** How many of the best get exact runs. */
  readonly confirm?: number;
}

export interface TuneOptions extends Omit<EvaluationOptions, 'noCache'> {
  /** The folder for the table of candidates and the plot. Without one, nothing is written. */
  readonly out?: string;
  readonly jobs?: number;
  readonly timeoutSeconds?: number;
  readonly reporter?: BatchReporter;
}

/** Searches a policy's parameters for the best contest score inside the budget. Repeating it reuses what is stored. */
export async function tune(tuning: Tuning, options: TuneOptions = {}): Promise<TuningReport> {
  const { warmup = DEFAULT_WARMUP, instructions = DEFAULT_INSTRUCTIONS, seconds = Infinity } = tuning;
  const { holdOut: share = TUNING_DEFAULTS.holdOut, confirm = TUNING_DEFAULTS.confirm } = tuning;
  const { candidates = Number.isFinite(seconds) ? Infinity : TUNING_DEFAULTS.candidates } = tuning;
  if (!(share >= 0 && share < 1))
    throw new InputError(`--hold-out: ${share} is not a share. Give one from 0 to 0.9, such as 0.25.`);
  const deadline = performance.now() + 1000 * seconds;
  const { executor, signal, reporter, jobs, timeoutSeconds, out } = options;
  const note = (message: string): void => reporter?.onNote?.(message);
  const warn = (message: string): void => reporter?.onWarning?.(message);

  const configs = await loadTracks(tuning, warn);
  const space = await spaceOf(tuning.policy, configs[0]);
  const random = seededRandom(tuning.seed ?? DEFAULT_MIX_SEED);
  const split = await splitWorkloads(tuning, mixSizesOf(configs), { share, random, warn });
  const sides = [split.tuning, split.heldOut ?? []].flat();
  const experiment = { configs, warmup, instructions };
  const whole = {
    ...experiment,
    policies: [],
    traces: sides.flatMap(({ traces }) => traces),
    mixes: sides.flatMap(({ mixes }) => mixes),
  };
  checkShape(whole, 2);
  const traces = await checkTraces(whole, note);
  await refuseRuleBreaker(space.specOf(space.dimensions.map(({ start }) => start)), configs);

  const evaluation = {
    executor: executor ?? (jobs ? localExecutor(jobs) : undefined),
    signal,
    reporter,
    jobs,
    timeoutSeconds,
  };
  const setting = { experiment, traces, baseline: await sizeUp('lru', configs), evaluation };
  const search = new Search(space, setting, split.tuning, random);
  await search.run({ candidates, deadline }, note);
  const ranked = await confirmBest(search, confirm, setting, split, note);
  const winner = await auditedWinner(ranked, whole, { note, warn });

  const report: TuningReport = {
    version: 1,
    tracks: configs.map(({ name }) => name),
    budgetBitsPerCore: Math.min(...configs.map(({ budgetBitsPerCore }) => budgetBitsPerCore)),
    heldOutPrograms: split.heldOutPrograms,
    candidates: search.candidates.map(({ row }) => row),
    winner,
  };
  if (out !== undefined) await writeTuning(out, report);
  return report;
}
