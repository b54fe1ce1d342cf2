import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { hashOfFile } from '../../base/built-files.ts';
import { InputError } from '../../base/errors.ts';
import { digestOf } from '../../base/hash.ts';
import { parseCount } from '../../base/input/count.ts';
import { fileError } from '../../base/input/file-error.ts';
import { readJsonFile } from '../../base/input/json-file.ts';
import { checkSchema } from '../../base/input/schema.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { packagePath } from '../../base/paths.ts';

export interface Mpki {
  readonly lru: number;
  readonly belady: number;
}

/** A file as configs/recipe.schema.json describes it. */
interface RecipeFile {
  readonly description?: string;
  readonly packages?: Readonly<Record<string, string>>;
  readonly files?: readonly string[];
  readonly prepare?: readonly string[];
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  readonly mainThread?: boolean;
  readonly skip: number | string;
  readonly mpki?: Readonly<Record<string, Mpki>>;
}

export interface Recipe extends Required<Omit<RecipeFile, 'skip' | 'mpki'>> {
  readonly name: string;
  /** Where its `files` are. */
  readonly folder: string;
  readonly skip: number;
  /** What is expected of the trace's first so many instructions. */
  readonly expected: readonly (Mpki & { readonly window: number })[];
  /** Covers all that decides the trace. */
  readonly digest: string;
}

export const OPEN_SUITE = packagePath('traces', 'suite');

const PLAIN_ENVIRONMENT = {
  PATH: '/usr/bin:/bin',
  LC_ALL: 'C',
  // A program that asks for its folder would otherwise get a name that differs each time.
  PWD: '/proc/self/cwd',
};

async function readRecipe(folder: string, name: string): Promise<Recipe> {
  const path = join(folder, `${name}.json`);
  const file = await checkSchema<RecipeFile>(readJsonFile(path, 'recipe'), 'recipe.schema.json', path);
  const { description = '', packages = {}, files = [], prepare = [], command, mainThread = false } = file;
  const env = { ...PLAIN_ENVIRONMENT, ...file.env };
  const skip = parseCount(file.skip, `${path}: skip`);
  const expected = Object.entries(file.mpki ?? {}).map(([window, mpki]) => ({
    window: parseCount(window, `${path}: mpki`, 1),
    ...mpki,
  }));
  const contents = files.map((own) => {
    const hash = hashOfFile(join(folder, own));
    if (!hash) throw new InputError(`${path}: cannot read "${own}", one of its files. Put it in ${folder}.`);
    return [own, hash];
  });
  const digest = digestOf([contents, prepare, command, env, skip, mainThread]);
  return { name, folder, description, packages, files, prepare, command, env, mainThread, skip, expected, digest };
}

function namesIn(folder: string): string[] {
  try {
    const files = readdirSync(folder).filter((name) => /^[^.].*\.json$/.test(name));
    return files.map((name) => basename(name, '.json')).sort();
  } catch (error) {
    throw fileError(folder, 'folder of recipes', error);
  }
}

/** The recipes in a folder, where each `NAME.json` is one, or `only` those. */
export async function loadRecipes(folder: string, only?: readonly string[]): Promise<Recipe[]> {
  const names = namesIn(folder);
  if (names.length === 0) throw new InputError(`${folder}: this folder holds no recipes. Each is a file NAME.json.`);
  const unknown = only?.length === 0 ? '' : only?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `--only: there is no workload "${unknown}".${didYouMean(unknown, names)} There are: ${names.join(', ')}.`,
    );
  }
  const recipes: Recipe[] = [];
  for (const name of new Set(only ?? names)) recipes.push(await readRecipe(folder, name));
  return recipes;
}
