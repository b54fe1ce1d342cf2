import { InputError, messageOf } from '../../base/errors.ts';
import { type Admission, admitPolicy } from '../../budget/admit.ts';
import { allBuiltIns } from '../../loaders/built-in/registry.ts';
import { lineUp } from '../../loaders/lineup.ts';
import { isBuiltIn, type PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { expandSweep } from '../../loaders/spec.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { AdmittedPolicy } from '../../study/plan/check.ts';
import type { ScreenFailure } from '../../study/score/screening.ts';

const BASELINE = 'lru';
const BOUND = 'belady';

/** Every other policy is scored against these two, so their failure is the screening's. */
export function isYardstick(label: string): boolean {
  return label === BASELINE || label === BOUND;
}

/** Built-ins, files, sweeps, or `all`. */
export async function resolvePolicies(specs: readonly string[]): Promise<PolicyRef[]> {
  const refs: PolicyRef[] = [];
  for (const spec of specs) {
    const names = spec === 'all' ? (await allBuiltIns()).map(({ definition }) => definition.name) : expandSweep(spec);
    for (const name of names) refs.push(await resolvePolicy(name));
  }
  return refs;
}

/** LRU, then each policy once, over budget or not, then Belady. One that cannot be built is left out. */
export async function admitForScreening(
  { policies, configs }: Experiment,
  warn?: (message: string) => void,
): Promise<{ lineup: AdmittedPolicy[]; failures: ScreenFailure[] }> {
  const others = policies.filter(({ label }) => label !== BOUND);
  const lineup: AdmittedPolicy[] = [];
  const failures: ScreenFailure[] = [];
  for (const policy of lineUp(await resolvePolicy(BASELINE), [...others, await resolvePolicy(BOUND)])) {
    // That a built-in is outside the rules shows in its row, and `all` has many.
    const options = { allowOverBudget: true, onWarning: isBuiltIn(policy) ? undefined : warn };
    try {
      const admissions: Admission[] = [];
      for (const config of configs)
        admissions.push({ judgement: await admitPolicy(policy, config, options), warnings: [] });
      lineup.push({ policy, admissions });
    } catch (error) {
      if (error instanceof InputError || isYardstick(policy.label)) throw error;
      failures.push({ policy: policy.label, workload: null, cause: messageOf(error) });
    }
  }
  return { lineup, failures };
}
