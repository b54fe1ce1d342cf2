import { resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { isFolder } from '../base/file-kinds.ts';
import { loaderOf } from './loader.ts';
import type { PolicyRef } from './ref.ts';
import { isSweep, kindOfPolicy, type PolicySpec, parsePolicySpec } from './spec.ts';

/** Finds the policy that `name:key=value,...` names, and checks its parameters. A path is relative to `baseDir`. */
export async function resolvePolicy(text: string, baseDir: string = process.cwd()): Promise<PolicyRef> {
  const spec = parsePolicySpec(text);
  refuseSweep(text, spec);
  const kind = await kindAt(spec.name, baseDir);
  return { kind, ...(await (await loaderOf(kind)).resolve(spec, baseDir)) };
}

/** A folder is a ChampSim module. A bare name is a built-in first, so `./lru` names the folder. */
async function kindAt(name: string, baseDir: string): Promise<PolicyRef['kind']> {
  const kind = kindOfPolicy(name);
  if (kind !== 'built-in' || name === '' || !isFolder(resolve(baseDir, name))) return kind;
  const { findBuiltIn } = await import('./built-in/registry.ts');
  return (await findBuiltIn(name)) ? kind : 'c++';
}

function refuseSweep(text: string, { params }: PolicySpec): void {
  const swept = Object.keys(params).find((key) => isSweep(params[key]));
  if (swept === undefined) return;
  throw new InputError(
    `policy "${text}" is a sweep, and this takes one policy. ` +
      `Give ${swept} one value, or sweep it in an experiment or with \`cachecup screen\`.`,
  );
}
