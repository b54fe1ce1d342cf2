import { RunError } from '../../base/errors.ts';
import { estimatePlan } from '../../study/evaluators/estimate.ts';
import type { Evaluation } from '../../study/evaluators/evaluator.ts';
import { exactEvaluator } from '../../study/evaluators/exact.ts';
import type { ScreeningSettings } from '../../study/evaluators/screened.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { AdmittedPolicy, CheckedExperiment } from '../../study/plan/check.ts';
import { planRuns } from '../../study/plan/plan.ts';
import { scoreRuns } from '../../study/score/score.ts';
import { standingsOf } from '../../study/score/standings.ts';
import type { Candidate } from './candidate.ts';
import type { Workloads } from './programs.ts';

export interface Setting extends Pick<CheckedExperiment, 'traces'> {
  readonly experiment: Pick<Experiment, 'configs' | 'warmup' | 'instructions'>;
  readonly baseline: AdmittedPolicy;
  readonly evaluation: Evaluation & ScreeningSettings;
}

/** The candidates' contest scores on these workloads. One that fails is marked so, and has none. */
export async function scoreCandidates(
  { experiment, baseline, traces, evaluation }: Setting,
  candidates: readonly Candidate[],
  workloads: Workloads,
  how: 'estimated' | 'exact',
): Promise<Map<Candidate, number>> {
  // Labels tell the rows apart, and a candidate's own may be the baseline's.
  const lineup = candidates.map(({ admitted, row }) => {
    const { policy, admissions } = admitted as AdmittedPolicy;
    return {
      policy: { ...policy, label: policy.label === baseline.policy.label ? `${row.spec} ` : policy.label },
      admissions,
    };
  });
  const plan = planRuns({
    experiment: { ...experiment, ...workloads, policies: [] },
    lineup: [baseline, ...lineup],
    traces,
  });
  const { results, causes } = await (how === 'exact'
    ? exactEvaluator.evaluate(plan.distinct, evaluation)
    : estimatePlan(plan, evaluation));
  const scores = scoreRuns(plan, results, causes);
  const failureOf = ({ policy: { label } }: AdmittedPolicy): string | undefined => {
    const failure = scores.failures.find(({ policy }) => policy === label);
    return failure && `${label} on ${failure.config} with ${failure.workload} failed: ${failure.cause}`;
  };
  const common = failureOf(baseline);
  if (common) throw new RunError(common);
  const [, ...standings] = standingsOf(scores);
  const scored = new Map<Candidate, number>();
  for (const [index, candidate] of candidates.entries()) {
    const { overall } = standings[index];
    if (overall === undefined)
      Object.assign(candidate.row, { state: 'failed', cause: failureOf(lineup[index]) ?? null });
    else scored.set(candidate, overall);
  }
  return scored;
}

/** Best first; of equals, the one that was tried first. */
export function bestFirst(scores: ReadonlyMap<Candidate, number>): Candidate[] {
  return [...scores].sort(([, a], [, b]) => b - a).map(([candidate]) => candidate);
}
