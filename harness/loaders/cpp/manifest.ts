import { existsSync } from 'node:fs';
import { format, parse } from 'node:path';
import { hashOfFile, remembered } from '../../base/built-files.ts';
import { InputError } from '../../base/errors.ts';
import { packagePath } from '../../base/paths.ts';
import type { Config } from '../../policy/config.ts';
import type { Params } from '../../policy/contract.ts';
import { mainFileOf } from './sources/module-files.ts';

interface Row {
  readonly symbol: string;
  /** The numbers of the configs on which it holds. By default it holds on all. */
  readonly configs?: readonly number[];
  readonly note?: string;
}

export interface SizedRow extends Row {
  /** Each is a number, or a product such as `sets * ways`. */
  readonly entries: number | string;
  readonly bits: number | string;
  readonly kind?: undefined;
  /** Why hardware would need less than is stored, where wiping cannot show it. */
  readonly reason?: string;
}

export interface FreeRow extends Row {
  readonly kind: 'statistics' | 'constant';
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

const WHOLE = /^[1-9]\d{0,14}$/;
const SHAPE = ['sets', 'ways', 'cores'];

export function manifestPath(source: string): string {
  const { dir, name } = parse(mainFileOf(source));
  return format({ dir, name, ext: '.manifest.json' });
}

/** The config's numbers, by the names that a manifest has for them. */
export function quantitiesOf(config: Config): Record<string, number> {
  return { sets: config.llc.sets, ways: config.llc.ways, cores: config.cores, config: config.kitNumber };
}

/** Each is a number or a name, perhaps as a power of two. */
function factorsOf(product: number | string): { term: string; isExponent: boolean }[] {
  return String(product)
    .split('*')
    .map((factor) => /^(2\s*\^\s*)?(.*)$/s.exec(factor.trim()) as RegExpExecArray)
    .map(([, base, term]) => ({ term, isExponent: base !== undefined }));
}

export function productOn(config: Config, product: number | string, defines: Params = {}): number {
  const quantities = quantitiesOf(config);
  return factorsOf(product).reduce((total, { term, isExponent }) => {
    const value = SHAPE.includes(term) ? quantities[term] : Number(Object.hasOwn(defines, term) ? defines[term] : term);
    if (Number.isSafeInteger(value) && value >= 0) return total * (isExponent ? 2 ** value : value);
    throw new InputError(`${term} sizes a row of the manifest, so it must be a whole number, not "${defines[term]}".`);
  }, 1);
}

export function holdsOn(config: Config, { configs }: StateRow): boolean {
  return configs?.includes(config.kitNumber) ?? true;
}

/** The rows that hold on a config, with their sizes as numbers. `params` override the manifest's `defines`. */
export function rowsOn(config: Config, { state = [], defines }: Manifest, params: Params = {}): StateRow[] {
  const size = (product: number | string): number => productOn(config, product, { ...defines, ...params });
  const rows = state.filter((row) => holdsOn(config, row));
  return rows.map((row) => (row.kind ? row : { ...row, entries: size(row.entries), bits: size(row.bits) }));
}

function overlap({ configs: some }: StateRow, { configs: others }: StateRow): boolean {
  return !some || !others || some.some((number) => others.includes(number));
}

function faultOf(row: StateRow, { state: rows = [], defines = {} }: Manifest): string | undefined {
  const sizes = ['entries', 'bits'].filter((key) => key in row).length;
  if (sizes !== (row.kind ? 0 : 2)) return 'needs either "entries" and "bits", or a "kind" of statistics or constant';
  if (row.kind) {
    if ('reason' in row) return `is free as ${row.kind}, so it claims nothing. Make its "reason" a "note"`;
    const isRepeated = rows.some((other) => other !== row && other.symbol === row.symbol && overlap(row, other));
    return isRepeated ? `is listed twice, once as ${row.kind}. Name its fields apart, as in table.field` : undefined;
  }
  const isKnown = ({ term }: { term: string }): boolean =>
    WHOLE.test(term) || SHAPE.includes(term) || Object.hasOwn(defines, term);
  const [key] = (['entries', 'bits'] as const).filter((each) => !factorsOf(row[each]).every(isKnown));
  const advice = 'Write a whole number, or a product of those, sets, ways, cores and names from "defines"';
  return key && `has ${JSON.stringify(row[key])} ${key}. ${advice}`;
}

async function checkedManifest(path: string, schema: string): Promise<Manifest> {
  const { readJsonFile } = await import('../../base/input/json-file.ts');
  const { checkSchema } = await import('../../base/input/schema.ts');
  const manifest = await checkSchema<Manifest>(readJsonFile(path, 'manifest'), schema, path);
  for (const row of manifest.state ?? []) {
    const fault = faultOf(row, manifest);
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
