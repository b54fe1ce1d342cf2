import { RunError } from '../../base/errors.ts';
import { admitPolicy } from '../../budget/admit.ts';
import { afterRuns } from '../../budget/conduct.ts';
import type { SampleOptions } from '../../budget/samples.ts';
import { type Claim, type Judgement, passes, type Verdict, worstVerdict } from '../../budget/verdict.ts';
import type { Mark } from '../../loaders/conduct.ts';
import { lineUp } from '../../loaders/lineup.ts';
import { isBuiltIn, type PolicyRef } from '../../loaders/ref.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import type { Config } from '../../policy/config.ts';
import type { Scores } from '../../study/score/scores.ts';

export type Role = 'entry' | 'rival' | 'baseline';

/** A policy after the budget check. */
export interface Entrant {
  readonly policy: PolicyRef;
  readonly role: Role;
  /** The worst on any track. The check fails for an entry that does not compile or cannot be built. */
  readonly verdict: Verdict | 'check failed';
  /** Whether that verdict earns a score in this contest. */
  readonly isAdmitted: boolean;
  /** Why it does not pass, on the first track that has that verdict; or its claims, on every track. */
  readonly findings: readonly string[];
  readonly marks: readonly Mark[];
  readonly claims: readonly (Claim & { readonly config: string })[];
  /** By the name of the track's config. */
  readonly judgements: ReadonlyMap<string, Judgement>;
}

export interface Rules {
  readonly configs: readonly Config[];
  readonly acceptClaims?: boolean;
  /** What a user's policy is judged on for a track, beyond the synthetic accesses. */
  samplesOn(config: Config): SampleOptions;
  onNote?(message: string): void;
}

type Candidate = Pick<Entrant, 'policy' | 'role'>;

function entrantOf({ policy, role }: Candidate, judgements: Entrant['judgements'], rules: Rules): Entrant {
  const tracks = [...judgements];
  const verdict = worstVerdict(tracks.map(([, judgement]) => judgement.verdict));
  const worst = tracks.filter(([, judgement]) => judgement.verdict === verdict);
  const told = verdict === 'claimed' ? worst : worst.slice(0, 1);
  return {
    policy,
    role,
    verdict,
    isAdmitted: passes(verdict) || (verdict === 'claimed' && rules.acceptClaims === true),
    findings: told.flatMap(([config, { findings }]) => findings.map((finding) => `${config}: ${finding}`)),
    marks: [...new Set(tracks.flatMap(([, { marks = [] }]) => marks))],
    claims: tracks.flatMap(([config, { claims = [] }]) => claims.map((claim) => ({ config, ...claim }))),
    judgements,
  };
}

/** The quick check on every track comes first: a policy that fails it is spared the traces. */
async function judge(candidate: Candidate, rules: Rules): Promise<Entrant> {
  const { policy } = candidate;
  const judgements = new Map<string, Judgement>();
  for (const isOnTraces of [false, true]) {
    for (const config of rules.configs) {
      if (isOnTraces && !entrantOf(candidate, judgements, rules).isAdmitted) break;
      if (isOnTraces && !isBuiltIn(policy)) rules.onNote?.(`Checking ${policy.label} on the traces of ${config.name}.`);
      const options = { allowOverBudget: true, ...(isOnTraces ? rules.samplesOn(config) : {}) };
      try {
        judgements.set(config.name, await admitPolicy(policy, config, options));
      } catch (error) {
        if (!(error instanceof RunError)) throw error;
        const findings = [`${config.name}: ${error.message}`];
        return { ...entrantOf(candidate, judgements, rules), verdict: 'check failed', isAdmitted: false, findings };
      }
    }
  }
  return entrantOf(candidate, judgements, rules);
}

/** The entrant as it stands once its runs have been held to what it was judged on. */
export function reviewEntrant(entrant: Entrant, { conduct = [] }: Scores, rules: Rules): Entrant {
  if (!entrant.isAdmitted) return entrant;
  const own = conduct.filter(({ policy }) => policy === entrant.policy.label);
  const judgements = [...entrant.judgements].map(([name, judgement]): [string, Judgement] => [
    name,
    afterRuns(judgement, own.find(({ config }) => config === name)?.runs ?? []),
  ]);
  return entrantOf(entrant, new Map(judgements), rules);
}

async function resolveAll(specs: readonly string[]): Promise<PolicyRef[]> {
  const policies = [];
  for (const spec of specs) policies.push(await resolvePolicy(spec));
  return policies;
}

/** LRU, the entries and the rivals, each once and under the label that the batch will give it. */
export async function checkEntrants(
  specs: { readonly entries: readonly string[]; readonly rivals?: readonly string[] },
  rules: Rules,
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
    entrants.push(await judge({ policy, role: roleOf(policy) }, rules));
  }
  return entrants;
}
