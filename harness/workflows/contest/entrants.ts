import { RunError } from '../../base/errors.ts';
import { admitPolicy } from '../../budget/admit.ts';
import { passes, type Verdict, worstVerdict } from '../../budget/verdict.ts';
import { lineUp } from '../../loaders/lineup.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import type { Config } from '../../policy/config.ts';

export type Role = 'entry' | 'rival' | 'baseline';

/** A policy after the budget check. */
export interface Entrant {
  readonly policy: PolicyRef;
  readonly role: Role;
  /** The worst on any track. The check fails for an entry that does not compile or cannot be built. */
  readonly verdict: Verdict | 'check failed';
  /** Why it does not pass, on the first track that has that verdict. */
  readonly findings: readonly string[];
}

export function isAdmitted({ verdict }: Entrant): boolean {
  return verdict !== 'check failed' && passes(verdict);
}

async function judge(policy: PolicyRef, role: Role, configs: readonly Config[]): Promise<Entrant> {
  const judgements = [];
  for (const config of configs) {
    try {
      judgements.push(await admitPolicy(policy, config, { allowOverBudget: true }));
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      return { policy, role, verdict: 'check failed', findings: [`${config.name}: ${error.message}`] };
    }
  }
  const verdict = worstVerdict(judgements.map((judgement) => judgement.verdict));
  const track = judgements.findIndex((judgement) => judgement.verdict === verdict);
  const findings = judgements[track].findings.map((finding) => `${configs[track].name}: ${finding}`);
  return { policy, role, verdict, findings };
}

async function resolveAll(specs: readonly string[]): Promise<PolicyRef[]> {
  const policies = [];
  for (const spec of specs) policies.push(await resolvePolicy(spec));
  return policies;
}

/** LRU, the entries and the rivals, each once and under the label that the batch will give it. */
export async function checkEntrants(
  specs: { readonly entries: readonly string[]; readonly rivals?: readonly string[] },
  configs: readonly Config[],
): Promise<Entrant[]> {
  const baseline = await resolvePolicy('lru');
  const entries = await resolveAll(specs.entries);
  const rivals = await resolveAll(specs.rivals ?? []);
  const roleOf = (policy: PolicyRef): Role => {
    if (entries.some(({ source, digest }) => source === policy.source && digest === policy.digest)) return 'entry';
    return policy === baseline ? 'baseline' : 'rival';
  };
  const entrants = [];
  for (const policy of lineUp(baseline, [...entries, ...rivals])) {
    entrants.push(await judge(policy, roleOf(policy), configs));
  }
  return entrants;
}
