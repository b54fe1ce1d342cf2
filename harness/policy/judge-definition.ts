import type { Config } from '../config/config.ts';
import { messageOf, RunError } from '../errors.ts';
import { buildPolicy } from './build.ts';
import type { JudgeOptions } from './judge.ts';
import { type LedgerRow, totalBits } from './ledger.ts';
import { loadBuiltIn, loadScript } from './load.ts';
import type { PolicyRef } from './ref.ts';
import { withTimeLimit } from './time-limit.ts';
import type { Judgement, Verdict } from './verdict.ts';

export function describeExcess(bits: number, budgetBits: number): string {
  const size = bits === Infinity ? 'unbounded storage' : `${bits.toLocaleString('en-US')} bits`;
  return `it uses ${size}, and the budget is ${budgetBits.toLocaleString('en-US')} bits.`;
}

/** Judges a built-in or a user's script, whose size its ledger gives. */
export async function judgeDefinition(ref: PolicyRef, config: Config, _options: JudgeOptions): Promise<Judgement> {
  const { definition } = ref.kind === 'built-in' ? await loadBuiltIn(ref) : await loadScript(ref);
  let ledger: LedgerRow[];
  try {
    ledger = withTimeLimit(() => buildPolicy(definition, { config, params: ref.params }).ledger.rows());
  } catch (error) {
    throw new RunError(`policy "${ref.label}" cannot be built for ${config.name}: ${messageOf(error)}`);
  }
  const bits = totalBits(ledger);
  const budgetBits = config.cores * config.budgetBitsPerCore;
  const { needs = [] } = definition;
  const faults: [Verdict, string][] = [];
  if (ref.kind === 'script') faults.push(['undeclared', 'Its hidden state has not been audited.']);
  if (needs.length > 0)
    faults.push(['outside the rules', `It needs more than the two callbacks: ${needs.join(', ')}.`]);
  if (bits > budgetBits) faults.push(['over budget', `It does not fit: ${describeExcess(bits, budgetBits)}`]);
  const findings = faults.map(([, finding]) => finding);
  return { verdict: faults.at(-1)?.[0] ?? 'verified', ledger, bits, budgetBits, needs, findings };
}
