import { existsSync, statSync } from 'node:fs';
import { parse, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { didYouMean } from '../base/input/suggest.ts';
import type { PolicyDefinition } from '../policy/contract.ts';
import { builtInDigest } from './built-in/digest.ts';
import { allBuiltIns, findBuiltIn } from './built-in/registry.ts';
import { digestPolicy } from './digest.ts';
import { parseParams } from './params.ts';
import type { PolicyRef } from './ref.ts';
import { formatPolicySpec, isSweep, kindOfPolicy, type PolicySpec, parsePolicySpec } from './spec.ts';

/** Finds the policy that `name:key=value,...` names, and checks its parameters. A path is relative to `baseDir`. */
export async function resolvePolicy(text: string, baseDir: string = process.cwd()): Promise<PolicyRef> {
  const spec = parsePolicySpec(text);
  refuseSweep(text, spec);
  const kind = kindOfPolicy(spec.name);
  if (kind === 'built-in') {
    const builtIn = await findBuiltIn(spec.name);
    if (!builtIn) throw await unknownPolicy(spec.name, baseDir);
    return { kind, source: spec.name, ...identify(builtIn.definition, builtInDigest(builtIn), spec) };
  }
  const source = resolve(baseDir, spec.name);
  if (!existsSync(source) || !statSync(source).isFile()) {
    throw new InputError(`there is no policy file ${source}. Check the path, or start one with \`cachecup new\`.`);
  }
  if (kind === 'c++') {
    const { resolveEntry } = await import('./cpp/entry.ts');
    const { params } = spec;
    return {
      kind,
      source,
      params,
      label: formatPolicySpec(parse(source).name, params),
      ...(await resolveEntry(source, params)),
    };
  }
  const { bundleScript } = await import('./script/bundle.ts');
  const { definitionOf } = await import('./script/definition.ts');
  const bundle = await bundleScript(source);
  return { kind, source, ...identify(definitionOf(bundle), bundle.digest, spec) };
}

function identify(
  definition: PolicyDefinition,
  codeDigest: string,
  spec: PolicySpec,
): Pick<PolicyRef, 'label' | 'params' | 'digest'> {
  const { name } = definition;
  const params = parseParams(definition, spec.params);
  return { label: formatPolicySpec(name, params), params, digest: digestPolicy(codeDigest, name, params) };
}

function refuseSweep(text: string, { params }: PolicySpec): void {
  const swept = Object.keys(params).find((key) => isSweep(params[key]));
  if (swept === undefined) return;
  throw new InputError(
    `policy "${text}" is a sweep, and this takes one policy. ` +
      `Give ${swept} one value, or sweep it in an experiment or with \`cachecup screen\`.`,
  );
}

async function unknownPolicy(name: string, baseDir: string): Promise<InputError> {
  const names = (await allBuiltIns()).map(({ definition }) => definition.name);
  const file = ['.ts', '.js', '.cc']
    .map((extension) => name + extension)
    .find((path) => existsSync(resolve(baseDir, path)));
  const hint = file ? ` Did you mean the file "${file}"?` : didYouMean(name, names);
  return new InputError(
    `there is no policy "${name}".${hint} ` +
      'Name a built-in (`cachecup policies` lists them) or a .ts, .js, .cc or .c file.',
  );
}
