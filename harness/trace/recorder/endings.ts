import { RunError } from '../../base/errors.ts';
import { describeRefused } from './disassemble.ts';
import type { Definition } from './events.ts';
import type { Program } from './program.ts';

/** How a pass over a program ended. */
export interface Ending {
  /** The instructions executed by the last milestone, and its name. */
  readonly position: number;
  readonly last: string;
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly hasForked: boolean;
  readonly hasThreads: boolean;
  readonly undecoded: Definition | undefined;
  /** What Valgrind said. */
  readonly log: string;
}

const NOTHING_WRITTEN = 'No trace was written.';

export const withCommas = (count: number): string => count.toLocaleString('en-US');

export function threadsError({ command: [name] }: Program, position: number): RunError {
  return new RunError(
    `${name} started a thread after ${withCommas(position)} instructions, and a trace is of one thread. ` +
      `${NOTHING_WRITTEN} Run it on one thread (OMP_NUM_THREADS=1 often does it), or give --main-thread to record ` +
      'the main thread alone.',
  );
}

function refusal(name: string, definition: Definition, when: string): string | undefined {
  const { text, kind } = describeRefused(definition);
  const where = `"${text}" at 0x${definition.pc.toString(16)}, ${when}`;
  if (kind === 'illegal') return undefined;
  const what = kind === 'avx-512' ? 'AVX-512' : 'an instruction';
  return `${name} uses ${what} that Valgrind cannot run: ${where}. ${NOTHING_WRITTEN} Build it with -march=haswell, not -march=native.`;
}

function valgrindsWords(log: string): string {
  const lines = log.split('\n').map((line) => line.replace(/^(==|--)\d+(==|--)/, '').trim());
  return lines
    .filter(Boolean)
    .slice(0, 6)
    .map((line) => `\n  ${line}`)
    .join('');
}

/** Throws unless the program came to its end by itself, or was stopped by the tool. */
export function checkEnding({ command: [name] }: Program, ending: Ending): void {
  const { position, last, code, signal, undecoded, log } = ending;
  const when = `after ${withCommas(position)} instructions`;
  if (last === 'exec') {
    throw new RunError(
      `${name} replaced itself with another program (exec) ${when}. ${NOTHING_WRITTEN} Record that program ` +
        'directly; --env sets its variables and --input its standard input.',
    );
  }
  if (signal && last === 'end') {
    const refused = signal === 'SIGILL' && undecoded ? refusal(name, undecoded, when) : undefined;
    throw new RunError(
      refused ??
        `${name} crashed with ${signal} after about ${withCommas(position)} instructions. ${NOTHING_WRITTEN} Check that it runs by itself.`,
    );
  }
  if (signal) throw new RunError(`${name} was killed by ${signal}, perhaps for want of memory. ${NOTHING_WRITTEN}`);
  if (last !== 'end') {
    throw new RunError(`Valgrind could not run ${name} (status ${code}). ${NOTHING_WRITTEN}${valgrindsWords(log)}`);
  }
}

/** For a program that ended by itself too soon. `wanted` says what it fell short of. */
export function shortError({ command: [name] }: Program, ending: Ending, wanted: string): RunError {
  const { position, code, hasForked, hasThreads } = ending;
  const status = code === 0 ? '' : ` with status ${code}`;
  const fix = code === 0 ? 'Give it more work, or lower --skip or --instructions.' : 'Check that it runs by itself.';
  const notes = [
    ...(hasForked ? ['The processes that it started are not recorded: name the one that does the work.'] : []),
    ...(hasThreads ? ['Its other threads are not counted.'] : []),
  ];
  const what = `${name} ended${status} after ${withCommas(position)} instructions, ${wanted}.`;
  return new RunError([what, NOTHING_WRITTEN, fix, ...notes].join(' '));
}
