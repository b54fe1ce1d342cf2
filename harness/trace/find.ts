import { existsSync, lstat, readdirSync, realpath, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve, sep } from 'node:path';
import type { FileSystemAdapter } from 'tinyglobby';
import { InputError } from '../base/errors.ts';
import { fileError } from '../base/input/file-error.ts';
import { statTrace } from './file.ts';
import { isListFile, readTraceList } from './lists/read.ts';
import { shortName } from './names.ts';

/** What lies beside traces in a folder. All else but text counts as a trace, so a broken one is reported and not left out. */
const NOT_A_TRACE =
  /^\.|^(readme|licen[cs]e|makefile|(md5|sha\d+)sums?$)|\.(md|txt|jsonc?|[ct]sv|log|out|html?|pdf|sh|py|[jt]s|cc|cpp|[ch]|ya?ml|md5|sha\d+|simpoints|weights|t?list|lst)$/i;

/** A glob drops the links that it cannot resolve. Resolved to itself, a broken one is matched, and then reported. */
const KEEP_BROKEN_LINKS = {
  realpath: (path: string, done: (error: null, target: string) => void): void =>
    realpath(path, (error, target) => done(null, error ? path : target)),
  stat: lstat,
} as FileSystemAdapter;

export interface FoundTraces {
  /** In the patterns' order, and none twice. */
  readonly traces: string[];
  /** The lines of lists that name several traces. */
  readonly mixes: string[][];
}

/**
 * The traces that files, folders, globs and lists name, as absolute paths: in the patterns' order, sorted within a folder
 * or a glob, and none twice. A folder gives the traces directly in it. Symbolic links are not resolved, since names
 * seed a run.
 */
export async function findTraces(patterns: readonly string[], baseDir: string = process.cwd()): Promise<string[]> {
  return (await findTracesAndMixes(patterns, baseDir)).traces;
}

export async function findTracesAndMixes(
  patterns: readonly string[],
  baseDir: string = process.cwd(),
  onWarning?: (message: string) => void,
): Promise<FoundTraces> {
  const traces: string[][] = [];
  const lines: string[][][] = [];
  for (const pattern of patterns.map((text) => text.replace(/^~(?=\/)/, homedir))) {
    const path = resolve(baseDir, pattern);
    const listed = isListFile(path) ? readTraceList(path, baseDir, onWarning) : undefined;
    traces.push(listed?.flat() ?? (await expand(pattern, baseDir)));
    lines.push(listed ?? []);
  }
  return { traces: [...new Set(traces.flat())], mixes: lines.flat().filter((line) => line.length > 1) };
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
  const traces = onlyTraces(
    await glob(pattern, { cwd: baseDir, absolute: true, expandDirectories: false, fs: KEEP_BROKEN_LINKS }),
  );
  if (traces.length > 0) return traces;
  throw new InputError(`no trace matches "${pattern}" in ${resolve(baseDir)}.`);
}

function onlyTraces(paths: readonly string[]): string[] {
  return paths.filter((path) => !NOT_A_TRACE.test(basename(path)) && !isFolder(path) && !isListFile(path)).sort();
}

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/**
 * A short, distinct name for each trace: `hashjoin` for `/data/hashjoin.trace.xz`. Traces that would share one keep
 * their endings if they share a folder, and otherwise gain as many folders as tell them apart.
 */
export function traceLabels(paths: readonly string[]): Map<string, string> {
  const labels = new Map(paths.map((path) => [path, shortName(path)]));
  lengthenClashes(
    labels,
    (path, label) => join(dirname(path), label),
    (path) => basename(path),
  );
  lengthenClashes(labels, (_path, label) => label, withNextFolder);
  return labels;
}

function withNextFolder(path: string, label: string): string {
  const folder = path.split(sep).at(-1 - label.split('/').length);
  return folder === undefined ? label : `${folder}/${label}`;
}

type OfLabel = (path: string, label: string) => string;

/** Lengthens the labels of the paths that share a key, until none do or no label can grow. */
function lengthenClashes(labels: Map<string, string>, keyOf: OfLabel, lengthen: OfLabel): void {
  const groups = new Map<string, [path: string, label: string][]>();
  for (const entry of labels) {
    const key = keyOf(...entry);
    if (!groups.get(key)?.push(entry)) groups.set(key, [entry]);
  }
  const clashes = [...groups.values()].filter((group) => group.length > 1).flat();
  for (const [path, label] of clashes) labels.set(path, lengthen(path, label));
  if (clashes.some(([path, label]) => labels.get(path) !== label)) lengthenClashes(labels, keyOf, lengthen);
}
