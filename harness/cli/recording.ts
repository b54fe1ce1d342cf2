import { constants } from 'node:os';
import type { WorkloadProgress } from '../workflows/suite/workload.ts';

/** In a log, the lines come ever more seldom, from the first gap up to the last. */
const FIRST_GAP_MS = 5000;
const LAST_GAP_MS = 600_000;
const TERMINAL_GAP_MS = 100;

export const millions = (count: number): string => `${Number((count / 1e6).toFixed(1)).toLocaleString('en-US')} M`;
export const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function describeStep(progress: WorkloadProgress): string {
  if (!('done' in progress)) return progress.step;
  const { step, done, total } = progress;
  return total === null
    ? `${step} ${millions(done)}`
    : `${step} ${Math.floor((100 * done) / total)}% of ${millions(total)}`;
}

/** Progress on stderr: a line that rewrites itself in a terminal, and now and then a new one anywhere else. */
export class StatusLine {
  private readonly startedAt = Date.now();
  private nextAt = process.stderr.isTTY ? 0 : this.startedAt + FIRST_GAP_MS;

  show(describe: () => string): void {
    const now = Date.now();
    if (now < this.nextAt) return;
    const { isTTY, columns } = process.stderr;
    this.nextAt = now + (isTTY ? TERMINAL_GAP_MS : Math.min(now - this.startedAt, LAST_GAP_MS));
    process.stderr.write(isTTY ? `\r\x1b[K${describe().slice(0, (columns || 80) - 1)}` : `${describe()}\n`);
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}

/** Lets `work` tidy up when the user interrupts it, and then ends as a shell expects. */
export async function interruptibly(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.once(name, () => controller.abort(name));
  try {
    await work(controller.signal);
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    process.stderr.write('cachecup: interrupted. What was unfinished has been removed.\n');
    process.exitCode = 128 + constants.signals[controller.signal.reason as NodeJS.Signals];
  }
}
