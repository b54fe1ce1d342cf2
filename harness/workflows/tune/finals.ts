import { RunError } from '../../base/errors.ts';
import { admitPolicy } from '../../budget/admit.ts';
import { type Judgement, passes, worstVerdict } from '../../budget/verdict.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import type { Config } from '../../policy/config.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { TuningReport } from '../../study/score/tuning.ts';
import { samplesOf } from '../contest/depth.ts';
import type { Candidate } from './candidate.ts';
import type { Split } from './programs.ts';
import { bestFirst, type Setting, scoreCandidates } from './scorer.ts';
import type { Search } from './search.ts';

type Tell = (message: string) => void;

/** The one audit before the search, so that days are not spent on a policy that hides state. */
export async function refuseRuleBreaker(spec: string, [config]: readonly Config[]): Promise<void> {
  const { verdict, findings } = await admitPolicy(await resolvePolicy(spec), config, { allowOverBudget: true });
  if (verdict !== 'breaks the rules') return;
  throw new RunError(
    [`${spec} breaks the rules, so no setting of it can be scored. See \`cachecup budget\`.`, ...findings].join('\n  '),
  );
}

function nothingRan({ candidates }: Search): RunError {
  const cause = candidates.find(({ row }) => row.cause)?.row.cause;
  const advice = cause ? `The first to fail: ${cause}` : 'All are over budget. Allow smaller values.';
  return new RunError(`None of the ${candidates.length} candidates could be scored. ${advice}`);
}

/** Runs the best few and the starting point exactly, on both sides of the split. Returns them best first. */
export async function confirmBest(
  search: Search,
  count: number,
  setting: Setting,
  split: Split,
  note: Tell,
): Promise<Candidate[]> {
  const ranked = bestFirst(search.estimates);
  const finalists = ranked.filter((candidate, place) => place < count || candidate === search.candidates[0]);
  if (finalists.length === 0) throw nothingRan(search);
  note(`Confirming ${finalists.length} with exact runs`);
  const scores = await scoreCandidates(setting, finalists, split.tuning, 'exact');
  for (const [{ row }, score] of scores) Object.assign(row, { state: 'confirmed', score });
  const heldOut = split.heldOut && (await scoreCandidates(setting, [...scores.keys()], split.heldOut, 'exact'));
  for (const [{ row }, score] of heldOut ?? []) row.heldOutScore = score;
  const confirmed = bestFirst(scores).filter(({ row }) => row.state === 'confirmed');
  if (confirmed.length === 0) throw nothingRan(search);
  return confirmed;
}

/** The best that a full audit, as deep into the traces as a contest's, does not find over budget or breaking the rules. */
export async function auditedWinner(
  ranked: readonly Candidate[],
  experiment: Experiment,
  { note, warn }: { note: Tell; warn: Tell },
): Promise<TuningReport['winner']> {
  for (const { row } of ranked) {
    note(`Auditing ${row.spec}`);
    const policy = await resolvePolicy(row.spec);
    const judgements: Judgement[] = [];
    for (const config of experiment.configs) {
      const samples = samplesOf(experiment, config);
      judgements.push(await admitPolicy(policy, config, { allowOverBudget: true, thorough: true, samples }));
    }
    const verdict = worstVerdict(judgements.map((judgement) => judgement.verdict));
    const findings = judgements.find((judgement) => judgement.verdict === verdict)?.findings.join(' ') ?? '';
    if (!passes(verdict)) warn(`${row.spec} (${verdict}): ${findings}`);
    if (verdict !== 'over budget' && verdict !== 'breaks the rules') return { ...row, verdict };
    Object.assign(row, { state: 'failed', cause: `${verdict}: ${findings}` });
  }
  throw new RunError('None of the best candidates passes a full audit. See `cachecup budget`.');
}
