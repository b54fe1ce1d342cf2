import { statSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { parseCount } from '../../base/input/count.ts';
import { checkProgram } from '../../trace/recorder/program.ts';
import type { Window } from '../../trace/recorder/windows.ts';
import { checkWritable } from '../../trace/writer.ts';
import type { RecordOptions, RecordProgress, RecordReport } from './options.ts';
import { findSimPoints, type WeightedWindow, writeExperiment } from './simpoints.ts';

function checkOptions(options: RecordOptions): void {
  const { instructions, skip = 0, simpoints, warmup, span } = options;
  parseCount(instructions, '--instructions', 1);
  parseCount(skip, '--skip');
  if (simpoints === undefined && (warmup ?? span) !== undefined) {
    throw new InputError('--warmup and --span are for --simpoints. For one window, use --skip and --instructions.');
  }
  if (simpoints !== undefined) parseCount(simpoints, '--simpoints', 1);
  const least = instructions + parseCount(warmup ?? 0, '--warmup');
  if (span !== undefined) parseCount(span, '--span', least);
  checkProgram(options);
}

function progressAt(position: number, windows: readonly Window[]): RecordProgress {
  const { skip, instructions } =
    windows.find((window) => position < window.skip + window.instructions) ?? windows[windows.length - 1];
  if (position < skip) return { step: 'skipping', done: position, total: skip };
  return { step: 'taking', done: Math.min(instructions, position - skip), total: instructions };
}

/** Records a trace of a program, or with `simpoints` several. The program is stopped after the last window. */
export async function record(options: RecordOptions): Promise<RecordReport> {
  checkOptions(options);
  // Hours may pass before the first record is written.
  await checkWritable(options.output);
  // Not at the top, since the disassembler is slow to load.
  const { recordWindows } = await import('../../trace/recorder/windows.ts');
  const { command, output, instructions, skip = 0, simpoints, signal, onWarning } = options;
  // Two runs must read the same input, and ours can be read only once.
  const program = simpoints ? { ...options, input: options.input ?? null } : options;
  const windows: WeightedWindow[] = simpoints
    ? await findSimPoints({ ...program, simpoints })
    : [{ path: output, skip, instructions, weight: 1 }];
  const onPosition = (position: number): void => options.onProgress?.(progressAt(position, windows));
  await recordWindows(program, windows, { signal, onWarning, onPosition });
  return {
    version: 1,
    command,
    traces: windows.map((window) => ({ ...window, fileBytes: statSync(window.path).size })),
    experiment: simpoints ? await writeExperiment(options, windows) : null,
  };
}
