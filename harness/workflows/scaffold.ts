import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, parse } from 'node:path';
import { InputError, messageOf } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { kindOfPolicy } from '../loaders/spec.ts';

const POLICY_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .+-]*$/u;

function choosePath(name: string, isCpp: boolean): string {
  const kind = kindOfPolicy(name);
  if (kind === 'script' && isCpp)
    throw new InputError(`${name} is no name for a C++ file. End it in .cc, or drop --cpp.`);
  return kind === 'built-in' ? `${name}.${isCpp ? 'cc' : 'ts'}` : name;
}

/** The template of each file to write. */
async function templatesFor(source: string): Promise<Record<string, string>> {
  if (kindOfPolicy(source) === 'script') return { [source]: 'policy.ts' };
  const { manifestPath } = await import('../loaders/cpp/manifest.ts');
  return { [source]: 'policy.cc', [manifestPath(source)]: 'policy.manifest.json' };
}

/** Writes a working policy from a template, and returns its files, the source first. It overwrites nothing. */
export async function createPolicy(name: string, options: { readonly cpp?: boolean } = {}): Promise<string[]> {
  const source = choosePath(name, options.cpp === true);
  const policyName = parse(source).name;
  if (!POLICY_NAME.test(policyName)) {
    throw new InputError(`"${name}" cannot name a policy. Use letters, digits, "-" and "_", as in my-policy.`);
  }
  const templates = await templatesFor(source);
  const taken = Object.keys(templates).find((path) => existsSync(path));
  if (taken) throw new InputError(`${taken} already exists. Choose another name, or move it away.`);
  for (const [path, template] of Object.entries(templates)) {
    const text = await readFile(packagePath('templates', template), 'utf8');
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text.replaceAll('my-policy', policyName), { flag: 'wx' });
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
    }
  }
  return Object.keys(templates);
}
