import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { messageOf, RunError } from '../../base/errors.ts';
import { fileError } from '../../base/input/file-error.ts';
import { type Ending, threadsError } from './endings.ts';
import { EventReader, type Listener } from './events.ts';
import { environmentOf, type Program } from './program.ts';
import { findTool, type Tool } from './tool.ts';

export interface PassObserver {
  /** Stops the program, and makes the pass throw. */
  readonly signal?: AbortSignal;
  /** How many instructions the program has executed. */
  onPosition?(position: number): void;
  onWarning?(message: string): void;
}

const EVENTS = 3;
const LOG = 4;
const LOG_KEPT = 2000;
const VALGRIND_FLAGS = ['--tool=cachecup', '--command-line-only=yes', '--quiet', '--vgdb=no', `--log-fd=${LOG}`];

function openInput(path: string): number {
  try {
    return openSync(path, 'r');
  } catch (error) {
    throw fileError(path, 'input', error);
  }
}

/** The tool is started directly: Valgrind's launcher would put the tool's path in the program's environment. */
function start(tool: Tool, program: Program, flags: readonly string[]): ChildProcess {
  const { command, cwd, input, prints = 'inherit' } = program;
  const stdin = typeof input === 'string' ? openInput(input) : input === null ? 'ignore' : 'inherit';
  const output = prints === 'stderr' ? process.stderr.fd : prints;
  try {
    return spawn(tool.path, [...VALGRIND_FLAGS, ...flags, '--', ...command], {
      cwd,
      env: { ...environmentOf(program), VALGRIND_LAUNCHER: tool.valgrind.launcher },
      stdio: [stdin, output, output, 'pipe', 'pipe'],
    });
  } finally {
    if (typeof stdin === 'number') closeSync(stdin);
  }
}

/** Runs a program under the tool, until it ends or the tool has all that `flags` ask for. */
export async function runPass(
  program: Program,
  flags: readonly string[],
  listener: Listener,
  observer: PassObserver,
): Promise<Ending> {
  const tool = await findTool();
  observer.signal?.throwIfAborted();
  const child = start(tool, program, flags);
  await once(child, 'spawn').catch((error: unknown) => {
    throw new RunError(
      `cannot start the recorder: ${messageOf(error)}. Set CACHECUP_CACHE to a folder that may hold programs.`,
    );
  });
  const exited = once(child, 'exit');
  const stop = (): boolean => child.kill('SIGKILL');
  observer.signal?.addEventListener('abort', stop);
  const seen = { position: 0, last: '', hasForked: false, hasThreads: false, log: '' };
  (child.stdio[LOG] as Readable).on('data', (text: Buffer) => {
    seen.log = (seen.log + text.toString()).slice(0, LOG_KEPT);
  });
  const reader = new EventReader(listener, (milestone, position) => {
    if (milestone === 'thread' && !program.mainThread) throw threadsError(program, position);
    if (milestone === 'thread') seen.hasThreads = true;
    if (milestone === 'fork') seen.hasForked = true;
    seen.position = position;
    seen.last = milestone;
    if (milestone === 'position') observer.onPosition?.(position);
  });
  try {
    for await (const piece of child.stdio[EVENTS] as Readable) {
      reader.read(piece);
      await listener.settle?.();
    }
    // After an exec the process goes on as another program, out of our sight.
    if (seen.last === 'exec') stop();
    const [code, signal] = await exited;
    observer.signal?.throwIfAborted();
    return { ...seen, code, signal, undecoded: reader.undecoded };
  } finally {
    stop();
    observer.signal?.removeEventListener('abort', stop);
    child.stdio[LOG]?.destroy();
  }
}
