import { RunError } from '../base/errors.ts';
import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import { describeExcess, judgeDefinition } from './judge-definition.ts';
import type { Judgement } from './verdict.ts';

export interface JudgeOptions {
  /** Also audits on the LLC accesses of these traces. */
  readonly traces?: readonly string[];
  /** Audits a built-in too. Otherwise its audit is left to the project's tests. */
  readonly thorough?: boolean;
}

/** The policy's storage ledger and verdict on this config. */
export async function judgePolicy(ref: PolicyRef, config: Config, options: JudgeOptions = {}): Promise<Judgement> {
  if (ref.kind === 'c++') return (await import('./cpp/judge.ts')).judgeEntry(ref, config, options);
  return judgeDefinition(ref, config, options);
}

/** Judges a policy that is about to run. One that is over budget is refused unless allowed; any other runs, marked. */
export async function admitPolicy(
  ref: PolicyRef,
  config: Config,
  options: { readonly allowOverBudget?: boolean } = {},
): Promise<Judgement> {
  const judgement = await judgePolicy(ref, config);
  const { bits = 0, budgetBits } = judgement;
  if (bits <= budgetBits || options.allowOverBudget) return judgement;
  throw new RunError(
    `policy "${ref.label}" is over budget on ${config.name}: ${describeExcess(bits, budgetBits)} ` +
      'See `cachecup budget` for its ledger, or run it anyway with --allow-over-budget.',
  );
}
