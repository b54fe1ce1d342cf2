import { readdirSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { isFile, isFolder } from '../../../base/file-kinds.ts';
import { codeOf, type IncludeScan } from './includes.ts';

const SOURCE_EXTENSIONS = ['.cc', '.cpp', '.cxx', '.c', '.llc_repl'];
const HEADER_EXTENSIONS = ['.h', '.hh', '.hpp'];

const NAMES_VICTIM = /\b(GetVictimInSet|(llc_)?find_victim)\s*\(/;
const VICTIM_DEFINITION = /\b(\w+)\s*::\s*(?:llc_)?find_victim\s*\([^;{]*\{/g;
const DEFINES_MAIN = /\bint\s+main\s*\(/;

const hasExtension = (path: string, extensions: readonly string[]): boolean =>
  extensions.includes(parse(path).ext.toLowerCase());

function filesIn(folder: string, extensions: readonly string[]): string[] {
  const names = readdirSync(folder).filter((name) => !name.startsWith('.') && hasExtension(name, extensions));
  return names
    .sort()
    .map((name) => join(folder, name))
    .filter(isFile);
}

function sourceBeside(header: string): string | undefined {
  const { dir, name } = parse(header);
  return SOURCE_EXTENSIONS.map((extension) => join(dir, name + extension)).find(isFile);
}

function mainFileIn(folder: string): string {
  const isNamesake = (file: string): boolean => parse(file).name === basename(folder);
  const [sources, headers] = [SOURCE_EXTENSIONS, HEADER_EXTENSIONS].map((extensions) => filesIn(folder, extensions));
  const policiesAmong = (files: readonly string[]): string[] => files.filter((file) => NAMES_VICTIM.test(codeOf(file)));
  const [inSources, inHeaders] = [policiesAmong(sources), policiesAmong(headers)];
  const policies = inSources.length > 0 ? inSources : inHeaders;
  const main = [...sources, ...inHeaders].find(isNamesake) ?? (policies.length === 1 ? policies[0] : undefined);
  if (main) return mainFileOf(main);
  const names = policies.map((file) => basename(file)).join(', ');
  throw new InputError(
    policies.length === 0
      ? `the folder ${folder} holds no C++ policy: no file there defines find_victim. Name a module's folder, or a file.`
      : `the folder ${folder} holds several policies (${names}). Name one of those files.`,
  );
}

/** The file that stands for a policy, whether the user named that, its header or its folder. */
export function mainFileOf(path: string): string {
  if (isFolder(path)) return mainFileIn(path);
  return (hasExtension(path, HEADER_EXTENSIONS) && sourceBeside(path)) || path;
}

/** Whether a source is a program, or another version of the policy: one that would not link with it. */
function isRival(code: string, policyCode: string): boolean {
  const owners = (text: string): string[] => [...text.matchAll(VICTIM_DEFINITION)].map(([, owner]) => owner);
  return DEFINES_MAIN.test(code) || owners(code).some((owner) => owners(policyCode).includes(owner));
}

/**
 * The other sources of a module: all those in a folder that is the module's own, as ChampSim builds it, and the one
 * beside each header that it includes. The scan gains them.
 */
export function companionsOf(main: string, ownsFolder: boolean, scan: IncludeScan): string[] {
  const companions: string[] = [];
  const consider = (file: string | undefined): void => {
    if (!file || scan.files.has(file) || isRival(codeOf(file), scan.code)) return;
    companions.push(file);
    scan.add(file);
  };
  if (ownsFolder) filesIn(dirname(main), SOURCE_EXTENSIONS).forEach(consider);
  // A Map's iterator also visits what is added meanwhile.
  for (const file of scan.files.keys()) if (hasExtension(file, HEADER_EXTENSIONS)) consider(sourceBeside(file));
  // One that another includes is compiled with that.
  return companions.filter((file) => !scan.included.has(file));
}
