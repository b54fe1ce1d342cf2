import { SingleBar } from 'cli-progress';
import type { Run } from '../study/executors/executor.ts';
import type { BatchReporter } from '../workflows/batch/batch.ts';
import { warn } from './output.ts';

/** In a log, the lines come ever more seldom, from the first gap up to the last. */
const FIRST_GAP_SECONDS = 10;
const LAST_GAP_SECONDS = 600;
/** The others are in failures.csv. */
export const FAILURES_SHOWN = 10;

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${(seconds / 3600).toFixed(1)} h` : `${(seconds / 86_400).toFixed(1)} days`;
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** A batch's progress on stderr: a bar in a terminal, and now and then a line anywhere else. */
export class BatchProgress implements BatchReporter {
  private bar: SingleBar | undefined;
  private readonly fractions = new Map<string, number>();
  private noun = 'run';
  private runs = { total: 0, ended: 0, failed: 0 };
  /** In cores, since the runs of a batch are equally long. A failed run is taken off the total. */
  private work = { total: 0, done: 0 };
  private startedAt = 0;
  private nextLineAt = FIRST_GAP_SECONDS;

  /** It may be told of several stages, one after another. */
  onStart(missing: readonly Run[], stored: number, noun = 'run'): void {
    this.bar?.stop();
    this.bar = undefined;
    this.noun = noun;
    this.onNote(`${countOf(missing.length + stored, noun)}: ${stored} stored, ${missing.length} to run`);
    this.fractions.clear();
    this.runs = { total: missing.length, ended: 0, failed: 0 };
    this.work = { total: missing.reduce((cores, run) => cores + run.request.traces.length, 0), done: 0 };
    this.nextLineAt = FIRST_GAP_SECONDS;
    this.startedAt = Date.now();
    if (!process.stderr.isTTY || missing.length === 0) return;
    // With `linewrap` the bar changes no mode of the terminal, which a killed batch could not restore.
    this.bar = new SingleBar({ format: '[{bar}] {status}', barsize: 24, linewrap: true, clearOnComplete: true });
    this.startBar();
  }

  onProgress(run: Run, fraction: number): void {
    this.work.done += (fraction - (this.fractions.get(run.key) ?? 0)) * run.request.traces.length;
    this.fractions.set(run.key, fraction);
    this.show();
  }

  onResult(run: Run): void {
    this.runs.ended++;
    this.onProgress(run, 1);
  }

  onFailure(run: Run, cause: string): void {
    this.runs.ended++;
    this.runs.failed++;
    this.work.total -= (1 - (this.fractions.get(run.key) ?? 0)) * run.request.traces.length;
    if (this.runs.failed <= FAILURES_SHOWN) this.onNote(`cachecup: ${run.name} failed: ${cause}`);
    this.show();
  }

  onNote(message: string): void {
    this.aboveBar(() => process.stderr.write(`${message}\n`));
  }

  onWarning(message: string): void {
    this.aboveBar(() => warn(message));
  }

  stop(): void {
    this.bar?.stop();
    this.bar = undefined;
  }

  private aboveBar(write: () => void): void {
    this.bar?.stop();
    write();
    this.startBar();
  }

  private startBar(): void {
    this.bar?.start(1, this.share(), { status: this.status() });
  }

  private show(): void {
    this.bar?.update(this.share(), { status: this.status() });
    const elapsed = this.elapsedSeconds();
    if (this.bar || elapsed < this.nextLineAt) return;
    this.nextLineAt = elapsed + Math.min(elapsed, LAST_GAP_SECONDS);
    this.onNote(this.status());
  }

  private elapsedSeconds(): number {
    return (Date.now() - this.startedAt) / 1000;
  }

  private share(): number {
    return this.work.total > 0 ? Math.min(1, this.work.done / this.work.total) : 1;
  }

  private status(): string {
    const { total, ended, failed } = this.runs;
    const share = this.share();
    const parts = [`${Math.floor(100 * share)}%`, `${ended}/${total} ${this.noun}s`];
    if (failed > 0) parts.push(`${failed} failed`);
    if (share > 0) parts.push(`about ${formatDuration((this.elapsedSeconds() * (1 - share)) / share)} left`);
    return parts.join(', ');
  }
}
