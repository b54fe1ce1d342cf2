import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { groupBy } from '../../../base/group-by.ts';
import { fileError } from '../../../base/input/file-error.ts';
import { isFile, shortName } from '../../../trace/names.ts';
import type { Experiment } from '../../experiment.ts';
import { TraceNames } from '../trace-names.ts';
import { readRows, requireWeight, weightIn } from './numbers.ts';
import { findSimpointFiles, readSimpoints, type SimpointFiles } from './simpoint-files.ts';
import { sliceOf } from './slice-name.ts';

type Weights = NonNullable<Experiment['weights']>;

interface Slice {
  readonly program: string;
  readonly trace: string;
  readonly weight: number;
}

/** CRC-2's traces leave out SPEC's number: `mcf_46B` is of `429.mcf`. */
function filesOf(program: string, pairs: readonly SimpointFiles[]): SimpointFiles | undefined {
  const named = pairs.filter((pair) => pair.program.normalize() === program);
  const fitting = named.length > 0 ? named : pairs.filter((pair) => pair.program.replace(/^\d{3}\./, '') === program);
  if (fitting.length <= 1) return fitting[0];
  throw new InputError(`${fitting.map((pair) => pair.simpoints).join(' and ')} are both for ${program}. Keep one.`);
}

function fromSimpoints(
  pairs: readonly SimpointFiles[],
  traces: readonly string[],
  warn: (text: string) => void,
): Slice[] {
  return [...groupBy(traces, (trace) => sliceOf(trace).program)].flatMap(([program, paths]) => {
    const files = filesOf(program, pairs);
    if (!files) return [];
    const weights = readSimpoints(files);
    const slices = [...groupBy(paths, (path) => sliceOf(path).number)].flatMap(([number, [trace, twin]]) => {
      const weight = number === undefined ? undefined : weights.get(number);
      if (weight && twin) throw new InputError(`${trace} and ${twin} are one SimPoint of ${program}. Keep one.`);
      return weight ? { program, trace, weight } : [];
    });
    if (slices.length === 0) warn(`${files.simpoints} lists none of ${paths.map(shortName).join(', ')}.`);
    return slices;
  });
}

/** A line is `TRACE WEIGHT` or `PROGRAM TRACE WEIGHT`. A table may cover more traces than a study has. */
function fromTable(file: string, traces: readonly string[]): Slice[] {
  const names = new TraceNames(traces, [dirname(file)]);
  const rows = readRows(file, 'table of weights');
  const seen = new Set<string>();
  // What comes before the first weight is a header.
  const first = rows.findIndex(({ words }) => weightIn(words.at(-1)) !== undefined || words.some((w) => names.find(w)));
  return rows.slice(Math.max(first, 0)).flatMap(({ words, where }) => {
    if (words.length < 2 || words.length > 3) {
      throw new InputError(`${where}: write a trace and its weight, like "605.mcf_s-665B 0.25".`);
    }
    const weight = requireWeight(words.at(-1), where);
    const trace = names.findListed(words.at(-2) as string, where);
    if (!trace || weight === 0) return [];
    if (seen.has(trace)) throw new InputError(`${where}: "${words.at(-2)}" has a weight already. Remove one.`);
    seen.add(trace);
    return { program: words.length === 3 ? words[0] : sliceOf(trace).program, trace, weight };
  });
}

/** The weights of these traces, from SimPoint's files, a folder of them, or a table. */
export function readWeights(path: string, traces: readonly string[], onWarning: (message: string) => void): Weights {
  try {
    statSync(path);
  } catch (error) {
    throw fileError(path, 'file or folder of weights', error);
  }
  const pairs = findSimpointFiles(path);
  if (pairs.length === 0 && !isFile(path)) {
    throw new InputError(`${path} has no simpoints.out and weights.out, nor has any folder directly in it.`);
  }
  const slices = pairs.length > 0 ? fromSimpoints(pairs, traces, onWarning) : fromTable(path, traces);
  if (slices.length === 0) {
    const rule = pairs.length > 0 ? ` SimPoint 665 of ${pairs[0].program} is the trace ${pairs[0].program}-665B.` : '';
    throw new InputError(`${path} has no weight for any of the traces.${rule} Check their names.`);
  }
  const programs = [...groupBy(slices, ({ program }) => program)];
  return Object.fromEntries(
    programs.map(([program, own]) => [program, Object.fromEntries(own.map(({ trace, weight }) => [trace, weight]))]),
  );
}
