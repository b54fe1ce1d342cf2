import { basename } from 'node:path';
import { openEntry } from '../../loaders/cpp/entry.ts';
import { type Manifest, manifestPath } from '../../loaders/cpp/manifest.ts';
import type { Recipe } from '../../loaders/cpp/recipe.ts';
import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import { totalBits } from '../../policy/ledger.ts';
import type { JudgeOptions } from '../judge.ts';
import { measureEntry, TrialError } from '../measure/measure.ts';
import { seenBitsOf } from '../measure/usage.ts';
import { describeExcess, type Judgement, type Verdict, worstVerdict } from '../verdict.ts';
import { claimsOf, contradiction, describeUndeclared, ledgerOf } from './claims.ts';
import { draftManifest } from './draft.ts';

export interface EntryJudgement extends Judgement {
  /** The manifest, completed and corrected from the measurement. Only if the entry was measured. */
  readonly draftManifest?: Manifest;
}

type Finding = readonly [verdict: Verdict, sentence: string];

async function inspect(
  { manifest, recipe }: { manifest: Manifest; recipe: Recipe },
  config: Config,
  traces: readonly string[],
): Promise<{ findings: Finding[]; draft?: Manifest }> {
  const rows = manifest.state ?? [];
  const measurement = await measureEntry(recipe, rows, config, traces).catch((error: unknown) => {
    if (error instanceof TrialError) return error;
    throw error;
  });
  if (measurement instanceof TrialError)
    return { findings: [['breaks the rules', `Under test, ${measurement.message}`]] };
  const { usages, steering, faults } = measurement;
  const claims = claimsOf(rows, usages).map((claim) => ({ ...claim, steers: steering.includes(claim.symbol) }));
  const broken = [...faults, ...claims.flatMap((claim) => contradiction(claim, config) ?? [])];
  const missing = claims.filter((claim) => claim.rows.length === 0).map((claim) => describeUndeclared(claim, claims));
  if (!manifest.state)
    missing.unshift(`It was seen to change at least ${seenBitsOf(usages).toLocaleString('en-US')} bits.`);
  return {
    findings: [
      ...broken.map((sentence): Finding => ['breaks the rules', sentence]),
      ...missing.map((sentence): Finding => ['undeclared', sentence]),
    ],
    draft: draftManifest(manifest, claims, config),
  };
}

/** Judges a C++ entry: its manifest gives its size, and measuring shows whether the manifest is true. */
export async function judgeEntry(ref: PolicyRef, config: Config, options: JudgeOptions = {}): Promise<EntryJudgement> {
  const { traces = [], thorough } = options;
  const entry = await openEntry(ref, config);
  const { state } = entry.manifest;
  const ledger = ledgerOf(state ?? [], config);
  const bits = state && totalBits(ledger);
  const budgetBits = config.cores * config.budgetBitsPerCore;
  const findings: Finding[] = [];
  if (bits === undefined) {
    const path = basename(manifestPath(ref.source));
    findings.push([
      'undeclared',
      `No ${path} declares its state. Draft one with \`cachecup budget --write-manifest\`.`,
    ]);
  } else if (bits > budgetBits) {
    findings.push(['over budget', `It does not fit: ${describeExcess(bits, budgetBits)}`]);
  }
  const measured = state || thorough || traces.length > 0 ? await inspect(entry, config, traces) : undefined;
  findings.push(...(measured?.findings ?? []));
  return {
    verdict: worstVerdict(['declared', ...findings.map(([verdict]) => verdict)]),
    ledger,
    bits,
    budgetBits,
    needs: [],
    findings: findings.map(([, sentence]) => sentence),
    draftManifest: measured?.draft,
  };
}
