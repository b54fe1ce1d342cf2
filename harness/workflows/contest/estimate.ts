import { estimatePlan } from '../../study/evaluators/estimate.ts';
import type { Evaluation, EvaluationOptions } from '../../study/evaluators/evaluator.ts';
import type { ScreeningSettings } from '../../study/evaluators/screened.ts';
import type { Experiment } from '../../study/experiment.ts';
import { planRuns } from '../../study/plan/plan.ts';
import { caveatWarnings } from '../../study/score/caveats.ts';
import { scoreRuns } from '../../study/score/score.ts';
import type { Scores } from '../../study/score/scores.ts';
import { type BatchReporter, checkAndWarn } from '../batch/batch.ts';

export interface EstimateOptions
  extends EvaluationOptions,
    Pick<Evaluation, 'timeoutSeconds'>,
    Pick<ScreeningSettings, 'jobs'> {
  readonly reporter?: BatchReporter;
}

/** A batch's scores, from screening. It writes no result folder, whose files could pass for those of runs. */
export async function estimateScores(experiment: Experiment, options: EstimateOptions): Promise<Scores> {
  const plan = planRuns(await checkAndWarn(experiment, options.reporter));
  const { results, causes } = await estimatePlan(plan, options);
  const scores = scoreRuns(plan, results, causes);
  for (const warning of caveatWarnings(scores)) options.reporter?.onWarning?.(warning);
  return scores;
}
