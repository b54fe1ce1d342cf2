import { existsSync } from 'node:fs';
import { groupBy } from '../../base/group-by.ts';
import { writeAtomically } from '../../base/write-atomically.ts';
import {
  holdsOn,
  type Manifest,
  manifestPath,
  productOn,
  type SizedRow,
  type StateRow,
} from '../../loaders/cpp/manifest.ts';
import type { Config } from '../../policy/config.ts';
import { powerOfTwoFrom, type Usage } from '../measure/usage.ts';
import { type Account, contradiction, reasonOf, sizeOf } from './accounts.ts';

/** What one config's measurement says that the manifest's rows should be. */
export interface Draft {
  readonly config: Config;
  /** As it was. */
  readonly manifest: Manifest;
  /** One for each symbol that changes and has no rows that hold. */
  readonly rows: readonly StateRow[];
  /** The sizes of those that it takes for statistics, in case another config shows that they decide. */
  readonly idleSizes: readonly StateRow[];
}

const GROWS = 'grows as it runs: check its largest size';
/** A map that is this full is taken to be on its way to the next power of two. */
const NEARLY_FULL = 0.7;
const NEARLY_EQUAL = 1.05;

function withRoom(usage: Usage): Usage {
  const full = powerOfTwoFrom(usage.entries);
  return usage.items?.areNodes && usage.entries >= NEARLY_FULL * full ? { ...usage, entries: full } : usage;
}

function newRow({ symbol, usages, isIdle }: Account): StateRow {
  if (isIdle || usages.length === 0) return { symbol, kind: 'statistics' };
  const row = { symbol, ...sizeOf(usages.map(withRoom)) };
  if (usages.some(({ items }) => items)) return { ...row, note: GROWS };
  return usages.every(({ sampledSets }) => sampledSets) ? { ...row, note: 'only in sampled sets' } : row;
}

export function draftRows(accounts: readonly Account[], config: Config): Pick<Draft, 'rows' | 'idleSizes'> {
  const isWanting = (account: Account): boolean =>
    account.rows.length === 0 || (!reasonOf(account.rows) && contradiction(account, config) !== undefined);
  const idleSizes = accounts.filter(({ isIdle }) => isIdle).map((account) => newRow({ ...account, isIdle: false }));
  return { rows: accounts.filter(isWanting).map(newRow), idleSizes };
}

interface Version {
  readonly config: Config;
  readonly row: StateRow;
}

/** One row that gives just these sizes, if there is one. */
function commonRow(versions: readonly Version[]): StateRow | undefined {
  const [{ config, row }] = versions;
  const restOf = (each: StateRow): string => JSON.stringify({ ...each, entries: undefined });
  if (versions.some((version) => restOf(version.row) !== restOf(row))) return undefined;
  if (row.kind) return row;
  const count = productOn(config, row.entries);
  const isExact = (entries: SizedRow['entries']): boolean =>
    versions.every((each) => productOn(each.config, entries) === (each.row as SizedRow).entries);
  const perCore =
    count % config.cores === 0 ? [count === config.cores ? 'cores' : `${count / config.cores} * cores`] : [];
  const bySet = row.note === GROWS ? [] : ['sets * ways', 'sets'];
  const entries = [...bySet, count, ...perCore].find(isExact);
  return entries === undefined ? undefined : { ...row, entries };
}

/** What is on the heap is sized only roughly, so configs that differ by little share the largest of their rows. */
function evened(version: Version, versions: readonly Version[]): Version {
  const total = ({ row }: Version): number => (row.kind ? 0 : Number(row.entries) * Number(row.bits));
  const width = ({ row }: Version): number => (row.kind ? 0 : Number(row.bits));
  const alike = versions.filter(
    (other) =>
      other.config.cores === version.config.cores &&
      width(other) >= width(version) &&
      total(other) <= NEARLY_EQUAL * total(version),
  );
  const [{ row }] = alike.sort((one, other) => total(other) - total(one));
  return { ...version, row };
}

/** A symbol's new rows: one if that is right for every config, and otherwise one for each group of configs. */
function mergeVersions(versions: readonly Version[], isForAll: boolean): StateRow[] {
  const groups: Version[][] = [];
  for (const version of versions.map((each) => evened(each, versions))) {
    const group = groups.find((others) => commonRow([...others, version]));
    if (group) group.push(version);
    else groups.push([version]);
  }
  return groups.map((group) => {
    const row = commonRow(group) as StateRow;
    return groups.length === 1 && isForAll ? row : { ...row, configs: group.map(({ config }) => config.kitNumber) };
  });
}

/** What is left of one of the manifest's rows: itself, or itself on the configs where it was not found wanting. */
function keptOf(row: StateRow, drafts: readonly Draft[]): StateRow[] {
  const failing = drafts.filter(
    ({ config, rows }) => holdsOn(config, row) && rows.some(({ symbol }) => symbol === row.symbol),
  );
  if (failing.length === 0) return [row];
  const all = row.configs ?? drafts.map(({ config }) => config.kitNumber);
  const configs = all.filter((number) => !failing.some(({ config }) => config.kitNumber === number));
  return configs.length > 0 ? [{ ...row, configs }] : [];
}

/** One manifest that holds on all of the drafts' configs. */
export function mergeDrafts(drafts: readonly Draft[]): Manifest {
  const [{ manifest }] = drafts;
  const kept = (manifest.state ?? []).flatMap((row) => keptOf(row, drafts));
  const deciding = new Set(drafts.flatMap(({ rows }) => rows.filter(({ kind }) => !kind).map(({ symbol }) => symbol)));
  const versions = drafts.flatMap(({ config, rows, idleSizes }) =>
    rows.map((row) => {
      const sized = idleSizes.find(({ symbol }) => symbol === row.symbol && deciding.has(symbol));
      return { config, row: sized ?? row };
    }),
  );
  const added = [...groupBy(versions, ({ row }) => row.symbol)].flatMap(([symbol, ofSymbol]) => {
    const isEverywhere = ofSymbol.length === drafts.length || ofSymbol.every(({ row }) => row.kind);
    return mergeVersions(ofSymbol, isEverywhere && !kept.some((row) => row.symbol === symbol));
  });
  return { version: 1, ...manifest, state: [...kept, ...added] };
}

/** With a row to a line, as a person would write it. */
export function formatManifest({ state = [], ...settings }: Manifest): string {
  const inline = (value: unknown): string =>
    JSON.stringify(value, null, 1)
      .replace(/(?<=\[)\n *|\n *(?=\])/g, '')
      .replace(/\n */g, ' ');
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

export function growthWarnings(drafts: readonly Draft[]): string[] {
  const growing = drafts.flatMap(({ rows }) => rows).filter(({ note }) => note === GROWS);
  return [...new Set(growing.map(({ symbol }) => symbol))].map(
    (symbol) =>
      `"${symbol}" is a container that grew while it was measured, and a real run may take it further. ` +
      'Give its row its largest size: the end of each run is checked against it.',
  );
}
