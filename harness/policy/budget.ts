import type { Config } from '../config/config.ts';
import { type JudgeOptions, judgePolicy } from './judge.ts';
import { totalBits } from './ledger.ts';
import type { PolicyRef } from './ref.ts';
import { type Judgement, type Verdict, worstVerdict } from './verdict.ts';

/** In JSON, a size that is unbounded or unknown is null. */
export interface ConfigBudget extends Omit<Judgement, 'ledger' | 'bits'> {
  readonly config: string;
  /** Null for a C++ entry with no manifest, as is `fits`. */
  readonly bits: number | null;
  readonly fits: boolean | null;
  readonly tables: readonly { name: string; entries: number; bits: number; totalBits: number }[];
}

export interface BudgetReport {
  readonly policy: string;
  /** The worst on any config. */
  readonly verdict: Verdict;
  readonly configs: readonly ConfigBudget[];
}

function toBudget(config: Config, judgement: Judgement): ConfigBudget {
  const { verdict, bits = null, budgetBits, needs, findings, ledger } = judgement;
  const tables = ledger.map((row) => ({ ...row, totalBits: totalBits([row]) }));
  const fits = bits === null ? null : bits <= budgetBits;
  return { config: config.name, verdict, bits, budgetBits, fits, needs, findings, tables };
}

/** The full budget check, on each of these configs. */
export async function checkBudget(
  ref: PolicyRef,
  configs: readonly Config[],
  options: Pick<JudgeOptions, 'traces'> = {},
): Promise<BudgetReport> {
  const budgets: ConfigBudget[] = [];
  for (const config of configs)
    budgets.push(toBudget(config, await judgePolicy(ref, config, { ...options, thorough: true })));
  return { policy: ref.label, verdict: worstVerdict(budgets.map(({ verdict }) => verdict)), configs: budgets };
}
