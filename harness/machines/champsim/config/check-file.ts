import { readFileSync } from 'node:fs';
import { InputError } from '../../../base/errors.ts';
import { checkSchema, faultsError } from '../../../base/input/schema.ts';
import { didYouMean } from '../../../base/input/suggest.ts';
import { packagePath } from '../../../base/paths.ts';
import type { ChampSimFile } from './file.ts';
import { REQUEST_TYPES } from './machine.ts';
import { whyUnsupported } from './unsupported.ts';
import { bytesOf, listedTypes } from './values.ts';

const SCHEMA_FILE = 'champsim.schema.json';
/** JSON has no comments, so people write them as keys. */
const COMMENT_KEY = /^([_#/$]|comment)/i;

interface Schema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly definitions?: Readonly<Record<string, Schema>>;
}

let root: Schema | undefined;

function rootSchema(): Schema {
  root ??= JSON.parse(readFileSync(packagePath('configs', SCHEMA_FILE), 'utf8')) as Schema;
  return root;
}

/** The keys that may stand at the top of a ChampSim config, with what each holds. */
export function topLevelKeys(): Readonly<Record<string, Schema>> {
  const { properties, definitions } = rootSchema();
  return { ...properties, ...definitions?.core.properties };
}

/** Checks one parsed file. Keys that ChampSim would ignore in silence are warned of and left out. */
export async function checkFile(
  value: unknown,
  source: string,
  warn: (message: string) => void,
): Promise<ChampSimFile> {
  if (Array.isArray(value)) {
    throw new InputError(`${source}: this is a list of configurations. Put each in a file of its own.`);
  }
  const faults: string[] = [];

  function tidy(given: unknown, schema: Schema, path: string, owner: string): unknown {
    const { type, items, properties } = rootSchema().definitions?.[schema.$ref?.split('/').at(-1) ?? ''] ?? schema;
    // ChampSim pastes values into C++, so it takes a number in quotes.
    if (typeof given === 'string' && /^\d+$/.test(given) && type !== 'string') return Number(given);
    if (Array.isArray(given)) return given.map((item, index) => tidy(item, items ?? {}, `${path}[${index}]`, owner));
    if (!properties || typeof given !== 'object' || given === null) return given;
    const kept: Record<string, unknown> = {};
    for (const [key, inner] of Object.entries(given)) {
      const innerPath = path ? `${path}.${key}` : key;
      const name = JSON.stringify(innerPath);
      const isKnown = Object.hasOwn(properties, key);
      if (isKnown) kept[key] = tidy(inner, properties[key], innerPath, key);
      const fault = whyUnsupported(owner, key, isKnown ? kept[key] : inner) ?? whyUnreadable(key, kept[key]);
      if (fault) faults.push(`${name} ${fault}`);
      else if (key === 'rows' && isKnown) warn(`${source}: ChampSim ignores ${name}. The key is now "bank_rows".`);
      else if (!isKnown && !COMMENT_KEY.test(key)) {
        warn(`${source}: ChampSim ignores the unknown key ${name}.${didYouMean(key, Object.keys(properties))}`);
      }
    }
    return kept;
  }

  const tidied = tidy(value, { properties: topLevelKeys() }, '', '');
  if (faults.length > 0) throw faultsError(source, faults);
  return checkSchema<ChampSimFile>(tidied, SCHEMA_FILE, source);
}

/** Faults in the values that have a syntax of their own. */
function whyUnreadable(key: string, value: unknown): string | undefined {
  if (key === 'size' && typeof value === 'string' && Number.isNaN(bytesOf(value))) {
    return `is ${JSON.stringify(value)}, but must be a whole number of B, kB, MB or GB, such as "1536kB".`;
  }
  if (key !== 'prefetch_activate' || !(typeof value === 'string' || Array.isArray(value))) return undefined;
  const wrong = listedTypes(value).find((type) => !REQUEST_TYPES.some((known) => known === type));
  return wrong === undefined ? undefined : `has ${JSON.stringify(wrong)}, but takes only ${REQUEST_TYPES.join(', ')}.`;
}
