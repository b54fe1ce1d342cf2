import { basename } from 'node:path';
import { ledgerDigest } from '../../loaders/conduct.ts';
import { runLibrary } from '../../loaders/cpp/compile.ts';
import { openEntry } from '../../loaders/cpp/entry.ts';
import { usesLedger } from '../../loaders/cpp/inspect/tables.ts';
import { type Manifest, rowsOn, type StateRow } from '../../loaders/cpp/manifest.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import { type LedgerRow, totalBits } from '../../policy/ledger.ts';
import type { JudgeOptions } from '../judge.ts';
import { measureEntry, TrialError, tablesOfEntry } from '../measure/measure.ts';
import { probeOf } from '../measure/probe.ts';
import { seenBitsOf } from '../measure/usage.ts';
import { describeExcess, type Judgement, worstVerdict } from '../verdict.ts';
import { ledgerOf } from './accounts.ts';
import { type Draft, draftRows } from './draft.ts';
import { claimsOf, type Finding, findingsOf, worstAccounts } from './findings.ts';
import { heapLimits } from './heap-limits.ts';
import { misfitOf } from './warnings.ts';

export interface EntryJudgement extends Judgement {
  /** Its rows, completed and corrected. Only if it was asked for, and the entry could be measured. */
  readonly draft?: Draft;
}

interface Entry {
  readonly manifest: Manifest;
  readonly recipe: Recipe;
  /** Those of the manifest that hold on the config. */
  readonly rows: readonly StateRow[];
}

interface Inspection extends Pick<EntryJudgement, 'draft' | 'marks' | 'claims' | 'terms'> {
  readonly findings: readonly Finding[];
  /** Those of the ledger's header. */
  readonly tables?: readonly LedgerRow[];
}

/** An entry that misbehaves only because the cache is larger than its tables has broken no rule. */
async function misbehaviour(recipe: Recipe, config: Config, faults: readonly string[]): Promise<Finding[]> {
  const misfit = await misfitOf(recipe, config);
  return misfit ? [['too few sets', misfit]] : faults.map((fault) => ['breaks the rules', fault]);
}

async function inspect({ manifest, recipe, rows }: Entry, config: Config, options: JudgeOptions): Promise<Inspection> {
  const measurements = await measureEntry(recipe, rows, config, options).catch((error: unknown) => {
    if (error instanceof TrialError) return error;
    throw error;
  });
  if (measurements instanceof TrialError) {
    return { findings: await misbehaviour(recipe, config, [`Under test, ${measurements.message}`]) };
  }
  const [{ ledger: tables }] = measurements;
  const faults = [...new Set(measurements.flatMap((measured) => measured.faults))];
  const findings = faults.length > 0 ? await misbehaviour(recipe, config, faults) : [];
  if (findings[0]?.[0] === 'too few sets') return { findings, tables };

  const accounts = worstAccounts(rows, measurements, config);
  if (!manifest.state && tables.length === 0) {
    const seen = seenBitsOf(accounts.flatMap(({ usages }) => usages));
    findings.push(['undeclared', `It was seen to change at least ${seen.toLocaleString('en-US')} bits.`]);
  }
  findings.push(...findingsOf(accounts, config));
  const isHeldToRows = findings.every(([verdict]) => verdict === 'claimed');
  const heap = isHeldToRows ? heapLimits((await probeOf(recipe)).variables, rows, measurements, config) : [];
  return {
    findings,
    tables,
    claims: claimsOf(accounts, config),
    marks: [...new Set(measurements.flatMap(({ marks }) => marks))],
    terms: { ledger: ledgerDigest(tables), heap },
    draft: options.isDrafting ? { config, manifest, ...draftRows(accounts, config) } : undefined,
  };
}

async function lookInto(entry: Entry, config: Config, options: JudgeOptions): Promise<Inspection> {
  const { manifest, recipe } = entry;
  const hasHeader = usesLedger(await runLibrary(recipe));
  if (options.sizeOnly) return { findings: [], tables: hasHeader ? await tablesOfEntry(recipe, config) : [] };
  const isMeasured = manifest.state || hasHeader || options.thorough || options.traces?.length;
  const inspection = isMeasured ? await inspect(entry, config, options) : { findings: [] };
  // Only one with the header can have tables that a failed trial did not see.
  return hasHeader ? inspection : { ...inspection, tables: [] };
}

/**
 * Judges a C++ entry. Its size is that of its tables from the ledger's header and of its manifest's rows, and measuring
 * shows whether those are all.
 */
export async function judgeEntry(ref: PolicyRef, config: Config, options: JudgeOptions = {}): Promise<EntryJudgement> {
  const { manifest, recipe } = await openEntry(ref, config);
  const rows = rowsOn(config, manifest, ref.params);
  const { findings: found, tables, ...rest } = await lookInto({ manifest, recipe, rows }, config, options);
  const declared = ledgerOf(rows, config);
  const ledger = [...(tables ?? []), ...declared];
  const bits = manifest.state || ledger.length > 0 ? totalBits(ledger) : undefined;
  const budgetBits = config.cores * config.budgetBitsPerCore;
  const findings: Finding[] = [];
  if (bits === undefined && tables) {
    const advice = 'Draft one with `cachecup budget --write-manifest`.';
    findings.push(['undeclared', `No ${basename(recipe.manifestPath)} declares its state. ${advice}`]);
  } else if (bits !== undefined && bits > budgetBits) {
    findings.push(['over budget', `It does not fit: ${describeExcess(bits, budgetBits)}`]);
  }
  findings.push(...found);
  const best = tables?.length && declared.length === 0 ? 'verified' : 'declared';
  const verdict = worstVerdict([best, ...findings.map(([each]) => each)]);
  return { verdict, ledger, bits, budgetBits, needs: [], findings: findings.map(([, sentence]) => sentence), ...rest };
}
