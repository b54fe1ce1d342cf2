import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { identify, requireUnchanged } from '../identity.ts';
import type { PolicyLoader } from '../loader.ts';
import type { PolicyRef } from '../ref.ts';
import { builtInDigest } from './digest.ts';
import { allBuiltIns, type BuiltIn, findBuiltIn } from './registry.ts';

export const loader: PolicyLoader = {
  async resolve(spec, baseDir) {
    const builtIn = await findBuiltIn(spec.name);
    if (!builtIn) throw await unknownPolicy(spec.name, baseDir);
    return { source: spec.name, ...identify(builtIn.definition, builtInDigest(builtIn), spec) };
  },
  load: loadBuiltIn,
};

export async function loadBuiltIn(ref: PolicyRef): Promise<BuiltIn> {
  const builtIn = await findBuiltIn(ref.source);
  if (!builtIn) throw new InputError(`this version of cachecup has no policy "${ref.source}".`);
  requireUnchanged(ref, builtIn.definition, builtInDigest(builtIn));
  return builtIn;
}

async function unknownPolicy(name: string, baseDir: string): Promise<InputError> {
  const names = (await allBuiltIns()).map(({ definition }) => definition.name);
  const file = ['.ts', '.js', '.cc', '.llc_repl']
    .map((extension) => name + extension)
    .find((path) => existsSync(resolve(baseDir, path)));
  const hint = file ? ` Did you mean the file "${file}"?` : didYouMean(name, names);
  return new InputError(
    `there is no policy "${name}".${hint} ` +
      "Name a built-in (`cachecup policies` lists them) or a .ts, .js or C++ file, or a ChampSim module's folder.",
  );
}
