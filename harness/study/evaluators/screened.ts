import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { groupBy } from '../../base/group-by.ts';
import { digestOf } from '../../base/hash.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import { SCREENING_VERSION } from '../../simulate/estimate/calibration.ts';
import type { RunResult } from '../../simulate/result.ts';
import type { Run } from '../executors/executor.ts';
import { localExecutor } from '../executors/local-executor.ts';
import type { ScreeningReceipt } from '../executors/perform-screening.ts';
import { ResultStore } from '../store/store.ts';
import { carryOut } from './carry-out.ts';
import type { Evaluation, Evaluator, Outcomes, WantedRun } from './evaluator.ts';

export interface ScreeningSettings {
  /** Screens a cache with lines of this size, which sees every load and store. */
  readonly smallLineBytes?: number;
  /** The local processes to run at a time. With fewer workloads than these, each gets several. */
  readonly jobs?: number;
}

function workloadOf({ request: { config, traces, warmup, instructions, seed, format } }: Run): string {
  return JSON.stringify([config.name, traces, warmup, instructions, seed, format]);
}

/**
 * Replays each run's policy on its workload's LLC stream. The results are `ScreenedResult`s. They are stored apart
 * from runs and under other keys, so that an estimate is never taken for a run.
 */
export function screenedEvaluator(settings: ScreeningSettings = {}): Evaluator {
  return { evaluate: (runs, options) => evaluate(runs, options, settings) };
}

async function evaluate(
  runs: readonly WantedRun[],
  options: Evaluation,
  settings: ScreeningSettings,
): Promise<Outcomes> {
  const { smallLineBytes, jobs = options.executor ? 1 : defaultJobs() } = settings;
  const { noCache, executor = localExecutor(jobs), store: shared = new ResultStore() } = options;
  const keyOf = (run: Run): string => digestOf(['screened', SCREENING_VERSION, smallLineBytes, run.key]);
  const receipts = shared.unfinished(runs.map(keyOf));
  const store = new ResultStore(join(noCache ? receipts.folder : shared.folder, 'screened'));
  const results = new Map<string, RunResult>();
  const causes = new Map(runs.flatMap(({ key, fault }) => (fault ? [[key, fault]] : [])));
  /** Returns the runs that the store lacks. */
  const collect = (wanted: readonly Run[]): Run[] =>
    wanted.filter((run) => {
      const stored = store.read(keyOf(run));
      if (stored) results.set(run.key, stored);
      return !stored;
    });

  const workloads = [
    ...groupBy(
      runs.filter(({ fault }) => !fault),
      workloadOf,
    ).values(),
  ];
  const unfinished = workloads.filter((group) => collect(group).length > 0);
  const lanes = Math.max(1, Math.floor(jobs / unfinished.length));
  // Each goes by its first run, whose key shows whether a trace has changed meanwhile.
  const screenings = unfinished.map((group): Run => {
    const replays = group.map((run) => ({
      key: keyOf(run),
      policy: run.request.policy,
      training: run.request.training,
    }));
    return { ...group[0], screening: { replays, store: store.folder, lanes, smallLineBytes, noCache } };
  });
  const { reporter = {} } = options;
  const performed = await carryOut(screenings, receipts, {
    ...options,
    executor,
    reporter: {
      onStart: (missing) => reporter.onStart?.(missing, workloads.length - missing.length, 'workload'),
      onProgress: reporter.onProgress?.bind(reporter),
      onResult: reporter.onResult?.bind(reporter),
      onFailure: reporter.onFailure?.bind(reporter),
      onNote: reporter.onNote?.bind(reporter),
    },
  });

  let inputFault: string | undefined;
  for (const group of unfinished) {
    const receipt = performed.results.get(group[0].key) as ScreeningReceipt | undefined;
    inputFault ??= receipt?.inputFault;
    const common = performed.causes.get(group[0].key) ?? 'its result is no longer in the store.';
    for (const run of collect(group)) causes.set(run.key, receipt?.causes[keyOf(run)] ?? common);
  }
  // A task that Slurm ended keeps its log there.
  if (performed.causes.size === 0) await rm(receipts.folder, { recursive: true, force: true });
  if (inputFault) throw new InputError(inputFault);
  return { results, causes };
}
