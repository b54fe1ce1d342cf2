import { localExecutor } from '../executors/local-executor.ts';
import type { Plan } from '../plan/plan.ts';
import type { Evaluation, Outcomes } from './evaluator.ts';
import { exactEvaluator } from './exact.ts';
import { type ScreeningSettings, screenedEvaluator } from './screened.ts';

/** A plan's outcomes: screened for its policies, and exact for the alone runs, which no policy changes. */
export async function estimatePlan(plan: Plan, options: Evaluation & ScreeningSettings): Promise<Outcomes> {
  const asked = new Set(plan.tracks.flatMap(({ series }) => series.flatMap(({ runs }) => runs.map(({ key }) => key))));
  const evaluation = { timeoutSeconds: plan.experiment.timeoutSeconds, ...options };
  const screened = await screenedEvaluator(options).evaluate(
    plan.distinct.filter(({ key }) => asked.has(key)),
    evaluation,
  );
  const aloneRuns = plan.distinct.filter(({ key }) => !asked.has(key));
  if (aloneRuns.length === 0) return screened;
  const alone = await exactEvaluator.evaluate(aloneRuns, {
    ...evaluation,
    executor: options.executor ?? localExecutor(options.jobs),
  });
  const results = new Map([...screened.results, ...alone.results]);
  return { results, causes: new Map([...screened.causes, ...alone.causes]) };
}
