import { dirname, resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { parseCount } from '../../base/input/count.ts';
import { readTextFile } from '../../base/input/text-file.ts';
import { type ListEntry, parseList } from '../../trace/lists/parse.ts';
import type { Mix } from '../experiment.ts';
import { checkRunCount } from '../limits.ts';
import type { ExperimentJson } from './contents.ts';
import { drawMixes } from './random-mixes.ts';
import { TraceNames } from './trace-names.ts';

type MixesJson = NonNullable<ExperimentJson['mixes']>;

export interface MixContext {
  readonly file: string;
  readonly traces: readonly string[];
  /** The core counts of the multi-core configs. */
  readonly sizes: readonly number[];
  onWarning(message: string): void;
}

function randomMixes(json: Extract<MixesJson, { random: unknown }>, context: MixContext): Mix[] {
  const { file, traces, sizes, onWarning } = context;
  const count = parseCount(json.random, `${file}: mixes.random`, 1);
  const seed = parseCount(json.seed ?? 1, `${file}: mixes.seed`);
  if (traces.length === 0) throw new InputError(`${file}: random mixes are drawn from "traces". Give some.`);
  checkRunCount(count * sizes.length);
  return sizes.flatMap((cores) => {
    const mixes = drawMixes(traces, { cores, count, seed });
    if (mixes.length < count) {
      onWarning(`${file} asks for ${count} mixes of ${cores}, but its traces make only ${mixes.length}.`);
    }
    return mixes;
  });
}

function namedMixes(
  named: readonly ListEntry[],
  finder: TraceNames,
  { sizes, onWarning }: Omit<MixContext, 'file'>,
): Mix[] {
  const seen = new Set<string>();
  return named.map(({ names, where }) => {
    const mix = names.map((name) => finder.get(name, where));
    if (sizes.length > 0 && !sizes.includes(mix.length)) {
      throw new InputError(
        `${where}: a mix needs ${sizes.join(' or ')} traces, one a core, and this has ${mix.length}.`,
      );
    }
    if (seen.has(mix.join('\0'))) onWarning(`${where} repeats an earlier mix, which counts once.`);
    seen.add(mix.join('\0'));
    return mix;
  });
}

/** A path in the list is relative to `baseDir`, or else to the list. */
export function readMixList(list: string, baseDir: string, context: Omit<MixContext, 'file'>): Mix[] {
  const finder = new TraceNames(context.traces, [baseDir, dirname(list)]);
  const text = readTextFile(list, 'mix list');
  const { entries, isPythia, warnings } = parseList(text, list, (name) => finder.find(name) !== undefined);
  // One of Pythia's lists may hold single traces too.
  const named = entries.filter(({ names }) => !isPythia || names.length > 1);
  if (named.length === 0) throw new InputError(`${list} has no mixes. Write one a line, with a trace for each core.`);
  for (const warning of warnings) context.onWarning(warning);
  return namedMixes(named, finder, context);
}

/** The mixes that an experiment's `mixes` stands for, in any of its three forms. */
export function resolveMixes(json: MixesJson, context: MixContext): Mix[] {
  const folder = dirname(context.file);
  if (typeof json === 'string') return readMixList(resolve(folder, json), folder, context);
  if ('random' in json) return randomMixes(json, context);
  const named = json.map((names, index) => ({ names, where: `${context.file}, mix ${index + 1}` }));
  return namedMixes(named, new TraceNames(context.traces, [folder]), context);
}
