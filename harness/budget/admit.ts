import { RunError } from '../base/errors.ts';
import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import { admitPolicy } from './judge.ts';
import type { Judgement } from './verdict.ts';

/** How a policy fared in its checks on one config. */
export interface Admission {
  readonly judgement: Judgement;
  readonly warnings: readonly string[];
  /** Why all of its runs fail without being started. */
  readonly fault?: string;
}

async function compileError(entry: PolicyRef, config: Config): Promise<string | undefined> {
  const { openEntry } = await import('../loaders/cpp/entry.ts');
  const { runLibrary } = await import('../loaders/cpp/compile.ts');
  try {
    await runLibrary((await openEntry(entry, config)).recipe);
    return undefined;
  } catch (error) {
    if (error instanceof RunError) return error.message;
    throw error;
  }
}

function unable(entry: PolicyRef, config: Config, fault: string): Admission {
  const budgetBits = config.cores * config.budgetBitsPerCore;
  return {
    judgement: { verdict: 'breaks the rules', ledger: [], bits: undefined, budgetBits, needs: [], findings: [fault] },
    warnings: [`${entry.label} cannot run: ${fault}`],
    fault,
  };
}

/** Throws if the policy is refused. A C++ entry that does not compile is not: it fails alone, as if it had crashed. */
export async function admit(policy: PolicyRef, config: Config, allowOverBudget = false): Promise<Admission> {
  const isEntry = policy.kind === 'c++';
  const fault = isEntry ? await compileError(policy, config) : undefined;
  if (fault) return unable(policy, config, fault);
  const judgement = await admitPolicy(policy, config, { allowOverBudget });
  const warnings = judgement.findings.map((finding) => `${policy.label} (${judgement.verdict}): ${finding}`);
  if (isEntry) warnings.push(...(await (await import('./cpp/warnings.ts')).entryWarnings(policy, config)));
  return { judgement, warnings };
}
