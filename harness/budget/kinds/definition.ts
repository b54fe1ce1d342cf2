import { messageOf, RunError } from '../../base/errors.ts';
import { repeatableWithTimeLimit } from '../../base/time-limit.ts';
import { buildPolicy } from '../../llc/build.ts';
import { ledgerDigest } from '../../loaders/conduct.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Bundle } from '../../loaders/script/bundle.ts';
import type { Config } from '../../policy/config.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';
import { type LedgerRow, totalBits } from '../../policy/ledger.ts';
import { describeExcess, type Judgement, type Verdict, worstVerdict } from '../verdict.ts';
import type { JudgeOptions } from './kind.ts';

/** A policy's definition, and its code as a bundle if it is to be audited. */
interface Candidate {
  readonly definition: PolicyDefinition;
  readonly bundle?: Bundle;
}

function drawUpLedger(ref: PolicyRef, { definition, bundle }: Candidate, config: Config): LedgerRow[] {
  try {
    return repeatableWithTimeLimit(() => buildPolicy(definition, { config, params: ref.params }).ledger.rows());
  } catch (error) {
    const cause = bundle?.explain(error) ?? messageOf(error);
    throw new RunError(`policy "${ref.label}" cannot be built for ${config.name}: ${cause}`);
  }
}

/** Judges a built-in or a user's script: the ledger gives its size, and the audit shows that the ledger is all. */
export async function judgeDefinition(
  ref: PolicyRef,
  candidate: Candidate,
  config: Config,
  options: JudgeOptions,
): Promise<Judgement> {
  const { definition, bundle } = candidate;
  const { needs = [] } = definition;
  const ledger = drawUpLedger(ref, candidate, config);
  const bits = totalBits(ledger);
  const budgetBits = config.cores * config.budgetBitsPerCore;
  const faults = new Map<Verdict, string>();
  if (needs.length > 0) faults.set('outside the rules', `It needs more than the two callbacks: ${needs.join(', ')}.`);
  if (bits > budgetBits) faults.set('over budget', `It does not fit: ${describeExcess(bits, budgetBits)}`);
  if (bundle && !options.sizeOnly) {
    const { auditPolicy } = await import('../audit/audit.ts');
    const fault = await auditPolicy({ definition, bundle, params: ref.params, config, ledger }, ref, options);
    if (fault) faults.set('breaks the rules', fault);
  }
  const verdict = worstVerdict([...faults.keys()]);
  const isMarked = faults.size === 0 && (options.thorough || options.samples);
  const marks = isMarked ? (await import('../audit/clock-marks.ts')).clockMarks(definition, ref.params, config) : [];
  const terms = { ledger: ledgerDigest(ledger) };
  return { verdict, ledger, bits, budgetBits, needs, findings: [...faults.values()], marks, terms };
}
