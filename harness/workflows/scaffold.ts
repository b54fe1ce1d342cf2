import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { InputError, messageOf } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { kindOfPolicy } from '../loaders/spec.ts';

const POLICY_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_ .+-]*$/u;
const CLASS_NAME = /^[A-Za-z]\w*$/;
const LEDGER_HEADER = 'cachecup_ledger.h';

export interface CreateOptions {
  /** A CRC-2 entry. */
  readonly cpp?: boolean;
  /** A C++ class in a folder of its name, which ChampSim also builds. */
  readonly class?: boolean;
}

/** The path in the package of each file of a module. */
function classTemplates(folder: string, name: string): Record<string, string> {
  if (!CLASS_NAME.test(name)) {
    throw new InputError(`"${name}" cannot name a C++ class. Use letters, digits and "_", as in my_policy.`);
  }
  return {
    [join(folder, `${name}.cc`)]: 'templates/class/my_policy.cc',
    [join(folder, `${name}.h`)]: 'templates/class/my_policy.h',
    [join(folder, LEDGER_HEADER)]: `include/inc/${LEDGER_HEADER}`,
  };
}

function alreadyThere(path: string): InputError {
  return new InputError(`${path} already exists. Choose another name, or move it away.`);
}

function choosePath(name: string, isCpp: boolean): string {
  const kind = kindOfPolicy(name);
  if (kind === 'script' && isCpp)
    throw new InputError(`${name} is no name for a C++ file. End it in .cc, or drop --cpp.`);
  return kind === 'built-in' ? `${name}.${isCpp ? 'cc' : 'ts'}` : name;
}

/** The template of each file to write. Entries in one folder share the ledger's header. */
async function templatesFor(source: string): Promise<Record<string, string>> {
  if (kindOfPolicy(source) === 'script') return { [source]: 'templates/policy.ts' };
  const { manifestPath } = await import('../loaders/cpp/manifest.ts');
  // It would be taken for the new entry's.
  if (existsSync(manifestPath(source))) throw alreadyThere(manifestPath(source));
  const header = join(dirname(source), LEDGER_HEADER);
  return {
    [source]: 'templates/policy.cc',
    ...(existsSync(header) ? {} : { [header]: `include/inc/${LEDGER_HEADER}` }),
  };
}

/** Writes a working policy from a template, and returns its files, the source first. It overwrites nothing. */
export async function createPolicy(name: string, options: CreateOptions = {}): Promise<string[]> {
  const source = choosePath(name, options.cpp === true || options.class === true);
  const policyName = parse(source).name;
  if (!POLICY_NAME.test(policyName)) {
    throw new InputError(`"${name}" cannot name a policy. Use letters, digits, "-" and "_", as in my-policy.`);
  }
  const templates = options.class
    ? classTemplates(join(dirname(source), policyName), policyName)
    : await templatesFor(source);
  const taken = Object.keys(templates).find((path) => existsSync(path));
  if (taken) throw alreadyThere(taken);
  for (const [path, template] of Object.entries(templates)) {
    const text = await readFile(packagePath(template), 'utf8');
    try {
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, text.replace(/my[-_]policy/g, policyName), { flag: 'wx' });
    } catch (error) {
      throw new InputError(`cannot write ${path}: ${messageOf(error)}`);
    }
  }
  return Object.keys(templates);
}
