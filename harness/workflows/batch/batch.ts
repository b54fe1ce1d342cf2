import { openResultFolder, prepareToWriteScores, writeScores } from '../../report/result-folder.ts';
import type { EvaluationOptions, RunReporter } from '../../study/evaluators/evaluator.ts';
import { exactEvaluator, storeFor } from '../../study/evaluators/exact.ts';
import type { Experiment } from '../../study/experiment.ts';
import { changesSinceManifest, manifestOf } from '../../study/file/manifest.ts';
import { weightWarnings } from '../../study/file/weights/warnings.ts';
import { type CheckedExperiment, checkExperiment } from '../../study/plan/check.ts';
import { type PlannedRun, planRuns } from '../../study/plan/plan.ts';
import { reviewRuns } from '../../study/plan/review.ts';
import { caveatWarnings } from '../../study/score/caveats.ts';
import { scoreRuns } from '../../study/score/score.ts';
import type { Scores } from '../../study/score/scores.ts';

const FIRST_RUNS_START_MS = 1000;

export interface BatchReporter extends RunReporter {
  onWarning?(message: string): void;
}

export interface BatchOptions extends EvaluationOptions {
  /** The folder for the manifest, the CSVs, the report and the figures. */
  readonly out: string;
  readonly reporter?: BatchReporter;
}

export async function checkAndWarn(experiment: Experiment, reporter: BatchReporter = {}): Promise<CheckedExperiment> {
  const checked = await checkExperiment(experiment, (note) => reporter.onNote?.(note));
  const aboutPolicies = checked.lineup.flatMap(({ admissions }) => admissions.flatMap(({ warnings }) => warnings));
  for (const warning of new Set([...aboutPolicies, ...changesSinceManifest(checked), ...weightWarnings(experiment)]))
    reporter.onWarning?.(warning);
  return checked;
}

/** Checks the inputs and lists the runs, but starts none. */
export async function previewBatch(
  experiment: Experiment,
  options: Pick<BatchOptions, 'noCache' | 'reporter'> = {},
): Promise<{ run: PlannedRun; isStored: boolean }[]> {
  const plan = planRuns(await checkAndWarn(experiment, options.reporter));
  const store = storeFor(plan.distinct, options);
  return plan.distinct.map((run) => ({ run, isStored: store.read(run.key) !== undefined }));
}

/**
 * Checks the inputs, carries out the runs that are not stored, and fills the result folder.
 * A failed run does not make it throw: it is in the scores' `failures`.
 */
export async function runBatch(experiment: Experiment, options: BatchOptions): Promise<Scores> {
  const checked = await checkAndWarn(experiment, options.reporter);
  const plan = planRuns(checked);
  await openResultFolder(options.out, manifestOf(checked));
  const { timeoutSeconds } = experiment;
  setTimeout(prepareToWriteScores, FIRST_RUNS_START_MS).unref();
  const outcomes = await exactEvaluator.evaluate(plan.distinct, { ...options, timeoutSeconds });
  const review = reviewRuns(checked, plan, outcomes);
  const scores = { ...scoreRuns(review.plan, review.results, review.causes), conduct: review.conduct };
  for (const warning of [...review.warnings, ...caveatWarnings(scores)]) options.reporter?.onWarning?.(warning);
  await writeScores(options.out, scores);
  return scores;
}
