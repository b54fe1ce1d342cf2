import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import { hashOfFile, remembered } from '../../base/built-files.ts';
import { InputError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import type { Config } from '../../policy/config.ts';
import type { Params } from '../../policy/contract.ts';
import { mainFileOf } from './sources/module-files.ts';

export interface SizedRow {
  readonly symbol: string;
  /** A number, or a product such as `sets * ways`. */
  readonly entries: number | string;
  readonly bits: number;
  readonly kind?: undefined;
  readonly note?: string;
}

export interface FreeRow {
  readonly symbol: string;
  readonly kind: 'statistics' | 'constant';
  readonly note?: string;
}

export type StateRow = SizedRow | FreeRow;

/** How to build a C++ entry, and the state that it declares. configs/manifest.schema.json describes each key. */
export interface Manifest {
  readonly version?: 1;
  readonly sources?: readonly string[];
  readonly includes?: readonly string[];
  readonly defines?: Params;
  readonly optimize?: boolean;
  readonly state?: readonly StateRow[];
}

const FACTOR = /^(sets|ways|cores|[1-9]\d{0,14})$/;

export function manifestPath(source: string): string {
  const { dir, name } = parse(mainFileOf(source));
  return format({ dir, name, ext: '.manifest.json' });
}

/** The config's numbers, by the names that a manifest has for them. */
export function quantitiesOf(config: Config): Record<string, number> {
  return { sets: config.llc.sets, ways: config.llc.ways, cores: config.cores, config: config.kitNumber };
}

function factorsOf(entries: number | string): string[] {
  return String(entries)
    .split('*')
    .map((factor) => factor.trim());
}

export function entriesOn(config: Config, row: Pick<SizedRow, 'entries'>): number {
  const quantities = quantitiesOf(config);
  return factorsOf(row.entries).reduce((product, factor) => product * (quantities[factor] ?? Number(factor)), 1);
}

function faultOf(row: StateRow, rows: readonly StateRow[]): string | undefined {
  const sizes = ['entries', 'bits'].filter((key) => key in row).length;
  if (sizes !== (row.kind ? 0 : 2)) return 'needs either "entries" and "bits", or a "kind" of statistics or constant';
  if (row.kind) {
    const isRepeated = rows.some((other) => other !== row && other.symbol === row.symbol);
    return isRepeated ? `is listed twice, once as ${row.kind}. Name its fields apart, as in table.field` : undefined;
  }
  if (factorsOf(row.entries).every((factor) => FACTOR.test(factor))) return undefined;
  return `has ${JSON.stringify(row.entries)} entries. Write a whole number, or a product of those and sets, ways and cores`;
}

async function checkedManifest(path: string, schema: string): Promise<Manifest> {
  const { readJsonFile } = await import('../../base/input/json-file.ts');
  const { checkSchema } = await import('../../base/input/schema.ts');
  const manifest = await checkSchema<Manifest>(readJsonFile(path, 'manifest'), schema, path);
  const rows = manifest.state ?? [];
  for (const row of rows) {
    const fault = faultOf(row, rows);
    if (fault) throw new InputError(`${path}: ${JSON.stringify(row.symbol)} ${fault}.`);
  }
  return manifest;
}

/** The manifest beside a source; empty if there is none. It is remembered, since checking it is slow to start. */
export async function readManifest(source: string): Promise<Manifest> {
  const path = manifestPath(source);
  if (!existsSync(path)) return {};
  const schema = packagePath('configs', 'manifest.schema.json');
  return remembered(['manifest', hashOfFile(path), hashOfFile(schema)], () => checkedManifest(path, schema));
}
