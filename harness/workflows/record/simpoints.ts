import { basename, dirname, join } from 'node:path';
import { writeAtomically } from '../../base/write-atomically.ts';
import { traceLabels } from '../../trace/find.ts';
import type { Window } from '../../trace/recorder/windows.ts';
import type { RecordOptions } from './options.ts';
import { measurable } from './read-ahead.ts';

export interface WeightedWindow extends Window {
  readonly weight: number;
}

const labelOf = (path: string): string => traceLabels([path]).get(path) as string;

/** Profiles the program. For `mcf.trace.xz`, the traces are named as `mcf_12.trace.xz`, by their interval. */
export async function findSimPoints(
  options: RecordOptions & { readonly simpoints: number },
): Promise<WeightedWindow[]> {
  const { output, instructions, skip = 0, warmup = 0, span, simpoints, signal, onWarning } = options;
  const total = span === undefined ? null : skip + span;
  const intervals = { start: skip + warmup, length: instructions, end: total ?? Number.MAX_SAFE_INTEGER };
  const onPosition = (done: number): void => options.onProgress?.({ step: 'profiling', done, total });
  const { profileProgram } = await import('../../trace/recorder/profile.ts');
  const vectors = await profileProgram(options, intervals, { signal, onWarning, onPosition });
  const { pickSimPoints } = await import('../../trace/recorder/simpoints.ts');
  const points = pickSimPoints(vectors, simpoints);
  if (points.length < simpoints) {
    onWarning?.(
      `--simpoints ${simpoints}: the run has only ${points.length} that differ, of ${vectors.length} windows.`,
    );
  }
  const label = labelOf(output);
  return points.map(({ interval, weight }) => ({
    path: join(dirname(output), `${label}_${interval}${basename(output).slice(label.length)}`),
    skip: skip + interval * instructions,
    instructions: warmup + instructions,
    weight,
  }));
}

/** Writes the weights as an experiment that `batch` runs as it is, and returns its path. */
export async function writeExperiment(options: RecordOptions, windows: readonly WeightedWindow[]): Promise<string> {
  const { command, output, instructions, warmup = 0 } = options;
  const label = labelOf(output);
  const experiment = {
    version: 1,
    description: `SimPoints of ${command.join(' ')}`,
    policies: [],
    traces: windows.map(({ path }) => basename(path)),
    warmup,
    instructions: measurable(instructions),
    weights: { [label]: Object.fromEntries(windows.map(({ path, weight }) => [labelOf(path), weight])) },
  };
  const path = join(dirname(output), `${label}.simpoints.json`);
  await writeAtomically(path, `${JSON.stringify(experiment, null, 2)}\n`);
  return path;
}
