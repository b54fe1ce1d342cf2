import { existsSync } from 'node:fs';
import { groupBy } from '../../base/group-by.ts';
import { writeAtomically } from '../../base/write-atomically.ts';
import { entriesOn, type Manifest, manifestPath, type SizedRow, type StateRow } from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { type Claim, contradiction, ledgerOf, sizeOf } from './claims.ts';

export interface Draft {
  readonly config: Config;
  readonly manifest: Manifest;
}

/** The row that covers a symbol's size on each config with the least to spare. */
function coveringRow(symbol: string, sizes: readonly { config: Config; entries: number; bits: number }[]): SizedRow {
  const most = (measure: (size: (typeof sizes)[number]) => number): number => Math.max(...sizes.map(measure));
  const perCore = most(({ config, entries }) => Math.ceil(entries / config.cores));
  const total = (entries: number | string): number =>
    sizes.reduce((sum, { config }) => sum + entriesOn(config, { entries }), 0);
  const [entries] = ['sets * ways', 'sets', most((size) => size.entries), `${perCore} * cores`]
    .filter((candidate) => sizes.every((size) => entriesOn(size.config, { entries: candidate }) >= size.entries))
    .sort((one, other) => total(one) - total(other));
  return { symbol, entries, bits: most((size) => size.bits) };
}

/** The manifest with its true declarations kept, and measured sizes for all else that changes. */
export function draftManifest(manifest: Manifest, claims: readonly Claim[], config: Config): Manifest {
  const state = claims.flatMap((claim): readonly StateRow[] =>
    claim.rows.length > 0 && !contradiction(claim, config)
      ? claim.rows
      : [coveringRow(claim.symbol, [{ config, ...sizeOf(claim.usages) }])],
  );
  return { version: 1, ...manifest, state };
}

/** One manifest that holds on all of the drafts' configs. */
export function mergeDrafts(drafts: readonly Draft[]): Manifest {
  const parts = drafts.flatMap(({ config, manifest }) =>
    [...groupBy(manifest.state ?? [], (row) => row.symbol)].map(([symbol, rows]) => ({ config, symbol, rows })),
  );
  const state = [...groupBy(parts, (part) => part.symbol)].flatMap(([symbol, versions]) => {
    if (new Set(versions.map(({ rows }) => JSON.stringify(rows))).size === 1) return versions[0].rows;
    const sized = versions.filter(({ rows }) => !rows[0].kind);
    return [
      coveringRow(
        symbol,
        sized.map(({ config, rows }) => ({ config, ...sizeOf(ledgerOf(rows, config)) })),
      ),
    ];
  });
  return { ...drafts[0].manifest, state };
}

/** With a row to a line, as a person would write it. */
export function formatManifest({ state = [], ...settings }: Manifest): string {
  const inline = (value: unknown): string => JSON.stringify(value, null, 1).replace(/\n */g, ' ');
  const lines = Object.entries(settings).map(([key, value]) => `  ${JSON.stringify(key)}: ${inline(value)},\n`);
  return `{\n${lines.join('')}  "state": [${state.map((row) => `\n    ${inline(row)}`).join(',')}\n  ]\n}\n`;
}

/** Writes the entry's manifest, or a draft beside it if it has one already, and returns the path. */
export async function writeDraftManifest(source: string, drafts: readonly Draft[]): Promise<string> {
  const manifest = manifestPath(source);
  const path = existsSync(manifest) ? manifest.replace(/json$/, 'draft.json') : manifest;
  await writeAtomically(path, formatManifest(mergeDrafts(drafts)));
  return path;
}
