import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { messageOf, RunError } from '../errors.ts';
import { packagePath } from '../paths.ts';
import { causeOfExit, revive, showsDamagedHeap, withLastWords } from './failure.ts';
import { decode, encode, type Job, MESSAGE_FD, type Message } from './messages.ts';
import { StallWatch, stallSeconds } from './stall.ts';
import { tether } from './tether.ts';

const KEPT_OUTPUT = 16_384;
const GRACE_MS = 2000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface ChildOptions<Event = never> {
  /** Begins the message when the child crashes or hangs: `policy mine`. */
  readonly subject?: string;
  /** Gets whatever the child's function passes to its second argument. */
  readonly onEvent?: (event: Event) => void;
  /** Gets what the child prints, which is otherwise dropped. */
  readonly onOutput?: (text: string, stream: 'stdout' | 'stderr') => void;
  /** A limit on the elapsed time. An endless loop is caught without one. */
  readonly timeoutSeconds?: number;
  /** Kills the child; the call then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

type Ending = [code: number | null, signal: NodeJS.Signals | null];

/** A child process and its jobs, one at a time, from the parent's side. */
export class Supervisor {
  private readonly stallLimit = stallSeconds();
  private readonly child: ChildProcessWithoutNullStreams;
  private ending?: Promise<Ending>;
  // The rest belongs to the latest job.
  private options: ChildOptions<never> = {};
  private printed = { stdout: '', stderr: '' };
  private watch?: StallWatch;
  private onAnswer?: () => void;
  /** The first outcome stands. It returns the result or throws. */
  private outcome?: () => unknown;

  constructor() {
    this.child = spawn(process.execPath, [packagePath('dist', 'harness', 'base', 'child', 'child.js')], {
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
      // Node would spend longer reading the certificates than starting, and a simulation needs none.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    });
  }

  get isAlive(): boolean {
    return !this.child.killed && this.child.exitCode === null && this.child.signalCode === null;
  }

  /** A child that `staysOn` after a result must be given another job, or dismissed. If this throws, it has ended. */
  async run(job: Job, options: ChildOptions<never>, { staysOn = false } = {}): Promise<unknown> {
    const { child } = this;
    this.options = options;
    this.printed = { stdout: '', stderr: '' };
    this.outcome = undefined;
    if (!this.ending) await this.start();
    this.watch = new StallWatch(child.pid as number, this.stallLimit, () => this.stopStalled());
    const timer = this.startTimeout();
    const abort = (): void => this.stopWith(options.signal?.reason);
    options.signal?.addEventListener('abort', abort);
    if (options.signal?.aborted) abort();
    const answered = new Promise<Ending>((resolve) => {
      this.onAnswer = staysOn ? (): void => resolve([null, null]) : undefined;
    });
    // Last, so that no work starts before the child is tethered. If it has died already, its exit says why.
    child.stdin[staysOn ? 'write' : 'end'](encode({ ...job, isLast: !staysOn }));

    const [code, signal] = await Promise.race([answered, this.ending as Promise<Ending>]);
    this.watch.stop();
    clearTimeout(timer);
    options.signal?.removeEventListener('abort', abort);
    return this.resultAfter(code, signal);
  }

  async dismiss(): Promise<void> {
    this.child.stdin.end();
    await this.ending;
  }

  private async start(): Promise<void> {
    const { child } = this;
    await once(child, 'spawn').catch((error: unknown) => {
      throw new RunError(`could not start a process for ${this.subject}: ${messageOf(error)}`);
    });
    child.once('exit', tether(child.pid as number));
    child.stdin.on('error', () => {});
    this.listen();
    this.ending = this.ended();
  }

  private resultAfter(...[code, signal]: Ending): unknown {
    if (!this.outcome) this.fail(`${causeOfExit(code, signal, this.printed.stderr)}.`);
    const result = this.outcome();
    // A damaged heap may show only as the process ends, and no result from it can be trusted.
    if (showsDamagedHeap(signal, this.printed.stderr))
      this.fail('damaged its memory: look for a write outside a table.');
    return result;
  }

  private get subject(): string {
    return this.options.subject ?? 'the run';
  }

  private listen(): void {
    for (const stream of ['stdout', 'stderr'] as const) {
      this.child[stream].setEncoding('utf8').on('data', (text: string) => {
        this.printed[stream] = (this.printed[stream] + text).slice(-KEPT_OUTPUT);
        this.stopIfThrows(() => this.options.onOutput?.(text, stream));
      });
    }
    createInterface(this.child.stdio[MESSAGE_FD] as Readable).on('line', (line) => {
      this.watch?.progressed();
      this.stopIfThrows(() => this.receive(decode<Message>(line)));
    });
  }

  private receive(message: Message): void {
    if (message.kind === 'progress') (this.watch as StallWatch).isOn = message.isWatched;
    else if (message.kind === 'event') this.options.onEvent?.(message.event as never);
    else if (message.kind === 'error') throw revive(message);
    else if (!this.outcome) {
      this.outcome = () => message.value;
      this.onAnswer?.();
    }
  }

  private async ended(): Promise<Ending> {
    const { child } = this;
    // A process that the child started may hold its pipes open.
    const closePipes = (): void => {
      for (const pipe of child.stdio) pipe?.destroy();
    };
    child.once('exit', () => setTimeout(() => setImmediate(closePipes), GRACE_MS).unref());
    await once(child, 'close');
    return [child.exitCode, child.signalCode];
  }

  private startTimeout(): NodeJS.Timeout | undefined {
    const { timeoutSeconds } = this.options;
    if (!timeoutSeconds || timeoutSeconds * 1000 > LONGEST_TIMER_MS) return undefined;
    const timedOut = (): void => this.stopWith(new RunError(`${this.subject} timed out after ${timeoutSeconds} s.`));
    return setTimeout(timedOut, timeoutSeconds * 1000);
  }

  private stopStalled(): void {
    // On SIGALRM a C++ entry's bridge says which callback is stuck. The next check, if there is one, kills outright.
    this.child.kill(this.outcome || process.platform === 'win32' ? 'SIGKILL' : 'SIGALRM');
    this.outcome ??= () =>
      this.fail(
        `made no progress for ${this.stallLimit} s: look for an endless loop. ` +
          'If it is only slow, raise CACHECUP_STALL_SECONDS.',
      );
  }

  private stopIfThrows(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.stopWith(error);
    }
  }

  private stopWith(error: unknown): void {
    this.outcome ??= () => {
      throw error;
    };
    this.child.kill('SIGKILL');
  }

  private fail(cause: string): never {
    throw new RunError(withLastWords(`${this.subject} ${cause}`, this.printed.stderr || this.printed.stdout));
  }
}
