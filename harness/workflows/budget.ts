import { InputError } from '../base/errors.ts';
import type { Draft } from '../budget/cpp/draft.ts';
import type { EntryJudgement } from '../budget/cpp/judge.ts';
import { judgePolicy } from '../budget/judge.ts';
import type { BudgetReport, ConfigBudget } from '../budget/report.ts';
import { type Judgement, worstVerdict } from '../budget/verdict.ts';
import type { PolicyRef } from '../loaders/ref.ts';
import type { Config } from '../policy/config.ts';
import { totalBits } from '../policy/ledger.ts';
import { checkTrace } from '../trace/check.ts';
import { findTraces } from '../trace/find.ts';

export interface BudgetOptions {
  /** Files, folders and globs of traces to audit on as well. */
  readonly traces?: readonly string[];
  /** Drafts a C++ entry's manifest from what was measured. The verdict is still that of the entry as it was. */
  readonly writeManifest?: boolean;
  onWarning?(message: string): void;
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
  options: BudgetOptions = {},
): Promise<BudgetReport> {
  if (options.writeManifest && ref.kind !== 'c++') {
    throw new InputError(`--write-manifest is for C++ entries. The ledger of "${ref.label}" comes from its tables.`);
  }
  const traces = await findTraces(options.traces ?? []);
  for (const trace of traces) await checkTrace(trace);
  const budgets: ConfigBudget[] = [];
  const drafts: Draft[] = [];
  for (const config of configs) {
    const judgement: EntryJudgement = await judgePolicy(ref, config, { traces, thorough: true });
    budgets.push(toBudget(config, judgement));
    if (judgement.draftManifest) drafts.push({ config, manifest: judgement.draftManifest });
    for (const warning of await warningsOf(ref, config)) options.onWarning?.(warning);
  }
  const report = { policy: ref.label, verdict: worstVerdict(budgets.map(({ verdict }) => verdict)), configs: budgets };
  if (!options.writeManifest || drafts.length === 0) return report;
  const { writeDraftManifest } = await import('../budget/cpp/draft.ts');
  return { ...report, manifest: await writeDraftManifest(ref.source, drafts) };
}

async function warningsOf(ref: PolicyRef, config: Config): Promise<string[]> {
  return ref.kind === 'c++' ? (await import('../budget/cpp/warnings.ts')).entryWarnings(ref, config) : [];
}
