import { constants } from 'node:fs';
import { access, mkdir } from 'node:fs/promises';
import { RunError } from '../../base/errors.ts';
import { inScratchFolder } from '../../base/programs.ts';
import { unfilledWarnings } from '../../llc/unfilled.ts';
import type { ScreenedResult } from '../../simulate/estimate/result.ts';
import { estimatePlan } from '../../study/evaluators/estimate.ts';
import type { Evaluation, EvaluationOptions, Outcomes } from '../../study/evaluators/evaluator.ts';
import type { ScreeningSettings } from '../../study/evaluators/screened.ts';
import type { Experiment } from '../../study/experiment.ts';
import { checkShape, checkTraces } from '../../study/plan/check.ts';
import { type Plan, planRuns, type Track } from '../../study/plan/plan.ts';
import { scoreScreening } from '../../study/score/screened-rows.ts';
import type { ScreenFailure, ScreenReport } from '../../study/score/screening.ts';
import { ResultStore } from '../../study/store/store.ts';
import { admitForScreening, isYardstick, resolvePolicies } from './lineup.ts';
import { pcLossesOf } from './pc-losses.ts';
import { findWorkloads, type WorkloadOptions } from './workloads.ts';

export interface ScreenExperimentOptions extends EvaluationOptions, Pick<ScreeningSettings, 'jobs'> {
  /** Built-ins, files, sweeps, or `all` for every built-in. LRU and Belady are always screened. */
  readonly policies?: readonly string[];
  /** Also finds this many pcs on which each policy loses most to Belady. */
  readonly pcs?: number;
  readonly timeoutSeconds?: number;
  /** Told what is about to be done. */
  onProgress?(step: 'recording' | 'replaying', workload: string): void;
  onWarning?(message: string): void;
  /** Takes what a user's policy prints. */
  onOutput?(text: string): void;
}

export interface ScreenOptions extends WorkloadOptions, ScreenExperimentOptions {}

/**
 * Captures each workload's requests once, and replays them untimed through every policy, over budget or not.
 * A policy that fails does not make it throw: it is in the report's `failures`.
 */
export async function screen(options: ScreenOptions): Promise<ScreenReport> {
  const workloads = await findWorkloads(options);
  const [{ config, warmup, instructions, seed, format, training, smallLineBytes }] = workloads;
  const mixes = workloads.map(({ traces }) => traces);
  const experiment = {
    configs: [config],
    policies: [],
    traces: mixes.flat(),
    mixes,
    warmup,
    instructions,
    seed,
    format,
  };
  return screenAll(experiment, options, { training, smallLineBytes });
}

/** The same for every config, trace and mix of an experiment. `options.policies` join its own. */
export function screenExperiment(experiment: Experiment, options: ScreenExperimentOptions = {}): Promise<ScreenReport> {
  return screenAll(experiment, options);
}

async function screenAll(
  given: Experiment,
  options: ScreenExperimentOptions,
  { training, smallLineBytes }: { training?: readonly string[]; smallLineBytes?: number } = {},
): Promise<ScreenReport> {
  const experiment = { ...given, policies: [...given.policies, ...(await resolvePolicies(options.policies ?? []))] };
  const { configs, warmup, instructions, weights, policies } = experiment;
  checkShape(experiment, policies.length + 2);
  const traces = await checkTraces(experiment, (note) => options.reporter?.onNote?.(note), training);
  const { lineup, failures } = await admitForScreening(experiment, options.onWarning);
  const plan = planRuns({ experiment, lineup, traces, training });

  const labels = new Map(plan.distinct.map(({ key, workload }) => [key, workload]));
  const { executor, noCache, signal, reporter, jobs, onOutput, timeoutSeconds = experiment.timeoutSeconds } = options;
  const onStep: Evaluation['onStep'] = (run, step) => options.onProgress?.(step, labels.get(run.key) as string);
  const evaluation = { executor, noCache, signal, reporter, jobs, onOutput, onStep, timeoutSeconds, smallLineBytes };
  const outcomes = await withStore((store) => estimatePlan(plan, { ...evaluation, store }));
  failures.push(...failuresOf(plan, outcomes));

  const warnings = plan.tracks.flatMap((track) => workloadWarnings(track, outcomes, smallLineBytes === undefined));
  for (const warning of new Set(warnings)) options.onWarning?.(warning);
  const scored = plan.tracks.map((track) => scoreScreening(track, outcomes.results, weights));
  return {
    version: 1,
    config: configs.map(({ name }) => name).join(', '),
    warmup,
    instructions,
    rows: scored.flatMap(({ rows }) => rows),
    means: scored.flatMap(({ means }) => means),
    failures,
    ...(options.pcs ? { pcLosses: await pcLossesOf(plan, outcomes, options.pcs, evaluation) } : {}),
  };
}

/** Screening works with a cache folder that cannot be written. It then keeps nothing. */
async function withStore<Result>(use: (store: ResultStore) => Promise<Result>): Promise<Result> {
  const store = new ResultStore();
  const check = mkdir(store.folder, { recursive: true }).then(() => access(store.folder, constants.W_OK));
  const isWritable = await check.then(
    () => true,
    () => false,
  );
  return isWritable ? use(store) : inScratchFolder((folder) => use(new ResultStore(folder)));
}

function failuresOf({ listed }: Plan, { causes }: Outcomes): ScreenFailure[] {
  return listed.flatMap(({ key, name, contender: { policy }, workload }) => {
    const cause = causes.get(key);
    if (cause !== undefined && isYardstick(policy)) throw new RunError(`${name} failed: ${cause}`);
    return cause === undefined ? [] : [{ policy, workload, cause }];
  });
}

function workloadWarnings({ config, series: [lru] }: Track, { results }: Outcomes, isLlc: boolean): string[] {
  const runs = lru.runs.map((run) => ({ ...run, ...(results.get(run.key) as ScreenedResult) }));
  const wrapped = runs.flatMap(({ request, wrappedCores }) => wrappedCores.map((core) => request.traces[core]));
  return [
    ...wrapped.map((trace) => `${trace} is shorter than the run, so it starts again at its end.`),
    ...(isLlc ? unfilledWarnings(config.name, runs) : []),
  ];
}
