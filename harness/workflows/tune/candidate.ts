import { InputError, RunError } from '../../base/errors.ts';
import { admitPolicy } from '../../budget/admit.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import type { Config } from '../../policy/config.ts';
import type { AdmittedPolicy } from '../../study/plan/check.ts';
import type { TunedCandidate } from '../../study/score/tuning.ts';

/** A setting under trial. Its `row` is filled in as it goes. */
export interface Candidate {
  readonly row: { -readonly [Key in keyof TunedCandidate]: TunedCandidate[Key] };
  /** Undefined if it was dropped before it ran. */
  readonly admitted?: AdmittedPolicy;
}

/** Sizes a policy on every track, with no audit. */
export async function sizeUp(spec: string, configs: readonly Config[]): Promise<AdmittedPolicy> {
  const policy = await resolvePolicy(spec);
  const admissions = [];
  for (const config of configs) {
    admissions.push({
      judgement: await admitPolicy(policy, config, { sizeOnly: true, allowOverBudget: true }),
      warnings: [],
    });
  }
  return { policy, admissions };
}

export async function candidateOf(spec: string, configs: readonly Config[]): Promise<Candidate> {
  const row = {
    spec,
    bitsPerCore: null,
    workloads: 0,
    estimatedScore: null,
    score: null,
    heldOutScore: null,
    cause: null,
  };
  try {
    const admitted = await sizeUp(spec, configs);
    const judgements = admitted.admissions.map(({ judgement }) => judgement);
    const most = Math.max(...judgements.map(({ bits = Infinity }, track) => bits / configs[track].cores));
    const sized = { ...row, bitsPerCore: Number.isFinite(most) ? most : null };
    const isOver = judgements.some(({ bits = 0, budgetBits }) => bits > budgetBits);
    return isOver
      ? { row: { ...sized, state: 'over budget' } }
      : { row: { ...sized, state: 'dropped early' }, admitted };
  } catch (error) {
    if (!(error instanceof RunError || error instanceof InputError)) throw error;
    return { row: { ...row, state: 'failed', cause: error.message } };
  }
}
