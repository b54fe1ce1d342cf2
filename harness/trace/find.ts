import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../errors.ts';
import { fileError } from '../input/file-error.ts';
import { statTrace } from './file.ts';

/** Endings that say only how a trace is stored. */
const TRACE_ENDING = /(?<=.)(\.(champsimtrace|champsim|trace|bin))?(\.(xz|gz|bz2|zst|zstd))?$/i;

/** What lies beside traces in a folder. All else counts as a trace, so a broken one is reported and not left out. */
const NOT_A_TRACE =
  /^\.|^(readme|licen[cs]e|makefile|(md5|sha\d+)sums?$)|\.(md|txt|jsonc?|[ct]sv|log|out|html?|pdf|sh|py|[jt]s|cc|cpp|[ch]|ya?ml|md5|sha\d+|simpoints|weights)$/i;

/**
 * The traces that files, folders and globs name, as absolute paths: in the patterns' order, sorted within each, and
 * none twice. A folder gives the traces directly in it. Symbolic links are not resolved, since names seed a run.
 */
export async function findTraces(patterns: readonly string[], baseDir: string = process.cwd()): Promise<string[]> {
  const found: string[][] = [];
  for (const pattern of patterns) found.push(await expand(pattern.replace(/^~(?=\/)/, homedir), baseDir));
  return [...new Set(found.flat())];
}

async function expand(pattern: string, baseDir: string): Promise<string[]> {
  const path = resolve(baseDir, pattern);
  if (isFolder(path)) return tracesInFolder(path);
  // A file that exists is meant literally, even if its name has brackets.
  if (!existsSync(path) && /[*?[{]/.test(pattern)) return tracesMatching(pattern, baseDir);
  statTrace(path);
  return [path];
}

function tracesInFolder(folder: string): string[] {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (error) {
    throw fileError(folder, 'folder of traces', error);
  }
  const traces = onlyTraces(names.map((name) => join(folder, name)));
  if (traces.length > 0) return traces;
  throw new InputError(`${folder}: this folder holds no traces. To search the folders inside it, add /** to its name.`);
}

async function tracesMatching(pattern: string, baseDir: string): Promise<string[]> {
  const { glob } = await import('tinyglobby');
  const matches = await glob(pattern, { cwd: baseDir, absolute: true, expandDirectories: false });
  const traces = onlyTraces(matches);
  if (traces.length > 0) return traces;
  throw new InputError(`no trace matches "${pattern}" in ${resolve(baseDir)}.`);
}

function onlyTraces(paths: readonly string[]): string[] {
  return paths.filter((path) => !NOT_A_TRACE.test(basename(path)) && !isFolder(path)).sort();
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/**
 * A short, distinct name for each trace: `hashjoin` for `/data/hashjoin.trace.xz`. Traces that would share one keep
 * their endings if they share a folder, and otherwise gain as many folders as tell them apart.
 */
export function traceLabels(paths: readonly string[]): Map<string, string> {
  const distinct = [...new Set(paths)];
  const labels = new Map(distinct.map((path) => [path, basename(path).replace(TRACE_ENDING, '')]));
  for (const path of clashing(labels, (path, label) => join(dirname(path), label))) labels.set(path, basename(path));
  const deepest = distinct.reduce((most, path) => Math.max(most, path.split(sep).length), 0);
  for (let depth = 2; depth <= deepest; depth++) {
    for (const path of clashing(labels, (_path, label) => label)) {
      const steps = path.split(sep);
      const folder = steps[steps.length - 1 - String(labels.get(path)).split('/').length];
      if (folder !== undefined) labels.set(path, `${folder}/${labels.get(path)}`);
    }
  }
  return labels;
}

/** The paths whose key is not theirs alone. */
function clashing(labels: ReadonlyMap<string, string>, keyOf: (path: string, label: string) => string): string[] {
  const groups = new Map<string, string[]>();
  for (const [path, label] of labels) {
    const key = keyOf(path, label);
    if (!groups.get(key)?.push(path)) groups.set(key, [path]);
  }
  return [...groups.values()].filter((group) => group.length > 1).flat();
}
