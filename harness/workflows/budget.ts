import { InputError } from '../base/errors.ts';
import { kindOf } from '../budget/kinds/kind.ts';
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
  const { verdict, bits = null, budgetBits, needs, findings, ledger, claims, marks } = judgement;
  const tables = ledger.map((row) => ({ ...row, totalBits: totalBits([row]) }));
  const fits = bits === null ? null : bits <= budgetBits;
  const remarks = { ...(claims?.length ? { claims } : {}), ...(marks?.length ? { marks } : {}) };
  return { config: config.name, verdict, bits, budgetBits, fits, needs, findings, tables, ...remarks };
}

/** The full budget check, on each of these configs. */
export async function checkBudget(
  ref: PolicyRef,
  configs: readonly Config[],
  options: BudgetOptions = {},
): Promise<BudgetReport> {
  const kind = await kindOf(ref);
  if (options.writeManifest && !kind.writeDraft) {
    throw new InputError(`--write-manifest is for C++ entries. The ledger of "${ref.label}" comes from its tables.`);
  }
  const traces = await findTraces(options.traces ?? []);
  for (const trace of traces) await checkTrace(trace);
  const judged: { config: Config; judgement: Judgement }[] = [];
  for (const config of configs) {
    judged.push({
      config,
      judgement: await kind.judge(ref, config, { traces, thorough: true, isDrafting: options.writeManifest }),
    });
    for (const warning of (await kind.warn?.(ref, config)) ?? []) options.onWarning?.(warning);
  }
  const budgets = judged.map(({ config, judgement }) => toBudget(config, judgement));
  const report = { policy: ref.label, verdict: worstVerdict(budgets.map(({ verdict }) => verdict)), configs: budgets };
  const judgements = judged.map(({ judgement }) => judgement);
  const manifest = options.writeManifest ? await kind.writeDraft?.(ref, judgements, options.onWarning) : undefined;
  return manifest ? { ...report, manifest } : report;
}
