import { RunError } from '../base/errors.ts';
import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import { newsOf } from './conduct.ts';
import { type JudgeOptions, kindOf } from './kinds/kind.ts';
import { describeExcess, type Judgement } from './verdict.ts';

export interface AdmitOptions extends JudgeOptions {
  readonly allowOverBudget?: boolean;
}

/** How a policy fared in its checks on one config. */
export interface Admission {
  readonly judgement: Judgement;
  readonly warnings: readonly string[];
  /** Why all of its runs fail without being started. */
  readonly fault?: string;
}

function unable(policy: PolicyRef, config: Config, fault: string): Admission {
  const budgetBits = config.cores * config.budgetBitsPerCore;
  return {
    judgement: { verdict: 'breaks the rules', ledger: [], bits: undefined, budgetBits, needs: [], findings: [fault] },
    warnings: [`${policy.label} cannot run: ${fault}`],
    fault,
  };
}

/**
 * Judges a policy that is about to run. One that is over budget is refused unless allowed; any other runs, marked.
 * One that does not compile is not refused, so that it fails alone among others.
 */
export async function admit(policy: PolicyRef, config: Config, options: AdmitOptions = {}): Promise<Admission> {
  const kind = await kindOf(policy);
  try {
    await kind.compile?.(policy, config);
  } catch (error) {
    if (error instanceof RunError) return unable(policy, config, error.message);
    throw error;
  }
  const judgement = await kind.judge(policy, config, options);
  const { bits = 0, budgetBits } = judgement;
  if (bits > budgetBits && !options.allowOverBudget) {
    throw new RunError(
      `policy "${policy.label}" is over budget on ${config.name}: ${describeExcess(bits, budgetBits)} ` +
        'See `cachecup budget` for its ledger, or run it anyway with --allow-over-budget.',
    );
  }
  const warnings = newsOf(policy.label, undefined, judgement);
  return { judgement, warnings: [...warnings, ...((await kind.warn?.(policy, config)) ?? [])] };
}

/** For a policy that is dealt with by itself: it gives the warnings, and throws if the policy cannot run. */
export async function admitPolicy(
  policy: PolicyRef,
  config: Config,
  options: AdmitOptions & { onWarning?(message: string): void } = {},
): Promise<Judgement> {
  const { judgement, warnings, fault } = await admit(policy, config, options);
  if (fault) throw new RunError(fault);
  for (const warning of warnings) options.onWarning?.(warning);
  return judgement;
}
