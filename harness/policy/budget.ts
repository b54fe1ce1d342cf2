import type { Config } from '../config/config.ts';
import { InputError } from '../errors.ts';
import { checkTrace } from '../trace/check.ts';
import { findTraces } from '../trace/find.ts';
import type { Draft } from './cpp/draft.ts';
import type { EntryJudgement } from './cpp/judge.ts';
import { judgePolicy } from './judge.ts';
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
  /** Where a C++ entry's draft manifest was written. */
  readonly manifest?: string;
}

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
  const { writeDraftManifest } = await import('./cpp/draft.ts');
  return { ...report, manifest: await writeDraftManifest(ref.source, drafts) };
}

async function warningsOf(ref: PolicyRef, config: Config): Promise<string[]> {
  return ref.kind === 'c++' ? (await import('./cpp/warnings.ts')).entryWarnings(ref, config) : [];
}
