import type { Admission } from '../../budget/admit.ts';
import { afterRuns, faultOfRun, newsOf, type SeriesConduct } from '../../budget/conduct.ts';
import type { Outcomes } from '../evaluators/evaluator.ts';
import type { CheckedExperiment } from './check.ts';
import { type Plan, planRuns, type Series } from './plan.ts';

export interface Review extends Outcomes {
  /** With the verdicts that hold now that the runs are over. */
  readonly plan: Plan;
  readonly conduct: readonly SeriesConduct[];
  readonly warnings: readonly string[];
}

/** Holds the runs, stored or new, to their policies' judgements. A run whose ledger is not the judged one fails. */
export function reviewRuns(checked: CheckedExperiment, plan: Plan, outcomes: Outcomes): Review {
  const [results, causes] = [new Map(outcomes.results), new Map(outcomes.causes)];
  const conduct: SeriesConduct[] = [];
  const warnings = new Set<string>();
  let hasNewVerdict = false;
  const review = ({ contender: { config, policy }, judgement, runs }: Series, admission: Admission): Admission => {
    const reports = runs.flatMap(({ key, workload }) => {
      const reported = outcomes.results.get(key)?.conduct;
      const fault = faultOfRun(judgement, reported);
      if (fault) {
        results.delete(key);
        causes.set(key, fault);
        warnings.add(`${policy} failed on ${config}: ${fault}`);
      }
      return reported ? [{ workload, conduct: reported }] : [];
    });
    if (reports.length > 0) conduct.push({ config, policy, runs: reports });
    const after = afterRuns(judgement, reports);
    for (const warning of newsOf(policy, judgement, after)) warnings.add(warning);
    hasNewVerdict ||= after.verdict !== judgement.verdict;
    return { ...admission, judgement: after };
  };
  const lineup = checked.lineup.map(({ policy, admissions }, place) => ({
    policy,
    admissions: admissions.map((admission, track) => review(plan.tracks[track].series[place], admission)),
  }));
  return {
    plan: hasNewVerdict ? planRuns({ ...checked, lineup }) : plan,
    results,
    causes,
    conduct,
    warnings: [...warnings],
  };
}
