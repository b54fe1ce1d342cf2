import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { isFile } from '../../../trace/names.ts';
import { type Row, readRows, requireWeight } from './numbers.ts';

/** `simpoints.out` and `weights.out` in a program's folder, or `PROGRAM.simpoints` and `PROGRAM.weights`. */
const SIMPOINT_FILE = /^(?:(.+)[._])?(simpoints?|simpts|weights?)(\.out|\.txt)?$/i;

/** What SimPoint wrote for one program. */
export interface SimpointFiles {
  readonly program: string;
  readonly simpoints: string;
  readonly weights: string;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !name.startsWith('.'));
  } catch {
    return [];
  }
}

function pairsIn(folder: string): SimpointFiles[] {
  const files = namesIn(folder).flatMap((name) => {
    const [, stem, kind] = SIMPOINT_FILE.exec(name) ?? [];
    const path = join(folder, name);
    return kind && isFile(path) ? { program: stem ?? basename(folder), isWeights: /^w/i.test(kind), path } : [];
  });
  return files
    .filter(({ isWeights }) => !isWeights)
    .map(({ program, path }) => ({
      program,
      simpoints: path,
      // If it is missing, reading it says so.
      weights:
        files.find((other) => other.isWeights && other.program === program)?.path ??
        join(folder, basename(path).replace(/simpoints?|simpts/i, 'weights')),
    }));
}

/** The pairs in a folder and in those directly inside it, or the pair of which `path` is one file. */
export function findSimpointFiles(path: string): SimpointFiles[] {
  if (isFile(path))
    return pairsIn(dirname(path)).filter(({ simpoints, weights }) => [simpoints, weights].includes(path));
  return [path, ...namesIn(path).map((name) => join(path, name))].flatMap(pairsIn);
}

/** SimPoint writes each value beside its cluster's number. DPC-3's files have the values alone, in one order. */
function byCluster(rows: readonly Row[], areNumbered: boolean): Map<string, Row> {
  const clusters = new Map<string, Row>();
  for (const [index, row] of rows.entries()) {
    const cluster = areNumbered ? String(Number(row.words[1])) : String(index);
    if (row.words.length > 2 || cluster === 'NaN' || clusters.has(cluster)) {
      throw new InputError(`${row.where}: write a value a line, alone or before the number of a cluster of its own.`);
    }
    clusters.set(cluster, row);
  }
  return clusters;
}

/** The weight of each chosen interval, by its number. */
export function readSimpoints(files: SimpointFiles): Map<number, number> {
  const rows = [readRows(files.simpoints, 'SimPoint file', false), readRows(files.weights, 'weights file')];
  const areNumbered = rows.every((lines) => lines.some(({ words }) => words.length > 1));
  const [intervals, weights] = rows.map((lines) => byCluster(lines, areNumbered));
  const result = new Map<number, number>();
  for (const [cluster, { words, where }] of intervals) {
    const interval = Number(words[0]);
    if (!Number.isSafeInteger(interval) || interval < 0 || result.has(interval)) {
      throw new InputError(
        `${where}: "${words[0]}" is not the number of a new interval. Check that it is the right file.`,
      );
    }
    const row = weights.get(cluster);
    if (row) result.set(interval, requireWeight(row.words[0], row.where));
  }
  const sum = [...result.values()].reduce((a, b) => a + b, 0);
  const widths = new Set(rows.flat().map(({ words }) => words.length));
  if (result.size === intervals.size && result.size === weights.size && sum > 0 && widths.size === 1) return result;
  throw new InputError(
    `${files.simpoints} has ${intervals.size} SimPoints and ${files.weights} has ${weights.size} weights, ` +
      'and their lines do not pair up. Take both from one run of SimPoint.',
  );
}
