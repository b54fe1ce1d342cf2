import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.ts';
import type { Execution, Run } from '../executor.ts';
import { arrayLimit, type QueuedTask, readQueue, requireSlurm, submit } from './commands.ts';
import { describeEnding, hasEnded, reportedCause, wasStopped } from './endings.ts';
import { JobArray } from './job-array.ts';
import type { SlurmSettings } from './settings.ts';

const DEFAULT_POLL_SECONDS = 15;
const FIRST_PAUSE_MS = 500;
/** A network file system may show a node's file a minute late. */
const POLLS_OF_GRACE = 4;
/** Reasons for pending that waiting does not cure. */
const STUCK = /^Partition(Config|TimeLimit|NodeLimit|Down|Inactive)|held|Invalid|PerJob|BadConstraints/i;

interface Task {
  readonly run: Run;
  readonly array: JobArray;
  readonly jobId: string;
  readonly index: number;
  /** When it was first seen to have ended with nothing to show. */
  silentSince?: number;
}

/** Sees a list of runs through the queue. It keeps nothing that a successor could not find out again. */
export class Campaign {
  private readonly unsubmitted: Map<string, Run>;
  private readonly tasks = new Set<Task>();
  private readonly arraysByName = new Map<string, JobArray | undefined>();
  private readonly notes = new Set<string>();
  private readonly pollMs: number;
  private tasksWhenFull = Number.POSITIVE_INFINITY;

  constructor(
    runs: readonly Run[],
    private readonly execution: Execution,
    private readonly settings: SlurmSettings,
  ) {
    this.unsubmitted = new Map(runs.map((run) => [run.key, run]));
    this.pollMs = 1000 * (settings.pollSeconds ?? DEFAULT_POLL_SECONDS);
  }

  async carryOut(): Promise<void> {
    await requireSlurm();
    try {
      await this.follow(await arrayLimit());
    } catch (error) {
      this.noteJobsLeft();
      this.execution.signal.throwIfAborted();
      throw error;
    }
  }

  private async follow(limit: number): Promise<void> {
    let queue: QueuedTask[] | undefined = await readQueue();
    for (let pause = FIRST_PAUSE_MS; ; pause *= 1.5) {
      if (queue) {
        await this.collect(queue);
        await this.adopt(queue);
        await this.submitRest(limit);
        if (this.tasks.size + this.unsubmitted.size === 0) break;
      }
      await sleep(Math.min(pause, this.pollMs), undefined, { signal: this.execution.signal });
      queue = await readQueue().catch((error: unknown) => this.noteOnce(`${messageOf(error)} Still trying.`));
    }
    const live = queue.filter((task) => !hasEnded(task.state));
    await JobArray.sweep(this.execution.store, new Set(live.map((task) => task.jobName)));
  }

  private async collect(queue: readonly QueuedTask[]): Promise<void> {
    const listed = new Map(queue.map((entry) => [`${entry.jobName} ${entry.index}`, entry]));
    for (const task of this.tasks) {
      const entry = listed.get(`${task.array.name} ${task.index}`);
      if (hasEnded(entry?.state)) {
        if (await this.settle(task, entry?.state)) this.tasks.delete(task);
      } else if (entry?.state === 'PENDING' && STUCK.test(entry.reason)) {
        this.noteOnce(`Slurm job ${task.jobId} cannot start as things stand (${entry.reason}).`);
      }
    }
  }

  /** Reports an ended task's outcome, unless its files may still be on their way. */
  private async settle(task: Task, state: string | undefined): Promise<boolean> {
    const { run, array, jobId, index } = task;
    if (this.takeFromStore(run)) return true;
    // When Slurm stops a task, the run in it only sees a signal.
    let cause = wasStopped(state) ? undefined : await reportedCause(array, index);
    if (!cause) {
      task.silentSince ??= Date.now();
      if (!wasStopped(state) && Date.now() - task.silentSince < POLLS_OF_GRACE * this.pollMs) return false;
      cause = `Slurm task ${jobId}_${index} ${await describeEnding(array, index, state)}`;
    }
    this.execution.onFailure(run, cause);
    return true;
  }

  private takeFromStore(run: Run): boolean {
    const result = this.execution.store.read(run.key);
    if (result) this.execution.onResult(run, result);
    return result !== undefined;
  }

  /** Takes over the tasks that an earlier command, or another batch, has queued for our runs. */
  private async adopt(queue: readonly QueuedTask[]): Promise<void> {
    const adopted: Task[] = [];
    for (const { jobName, jobId, index, state } of queue) {
      if (hasEnded(state) || state === 'COMPLETING') continue;
      if (!this.arraysByName.has(jobName)) {
        this.arraysByName.set(jobName, await JobArray.open(this.execution.store, jobName));
      }
      const array = this.arraysByName.get(jobName);
      const run = array && this.unsubmitted.get(array.keys[index]);
      if (run) adopted.push(this.track({ run, array, jobId, index }));
    }
    if (adopted.length > 0) this.execution.onNote(`Following ${describe(adopted)}, already queued.`);
  }

  /** Under a submit limit, halves the array until it fits; what does not fit waits for the next look at the queue. */
  private async submitRest(limit: number): Promise<void> {
    const { store, timeoutSeconds, signal } = this.execution;
    let size = Math.max(1, Math.min(limit, this.tasksWhenFull - this.tasks.size));
    for (let runs = this.nextRuns(size); runs.length > 0; runs = this.nextRuns(size)) {
      signal.throwIfAborted();
      const array = await JobArray.create(store, runs, timeoutSeconds);
      const answer = await submit(array, this.settings);
      if (answer.outcome === 'queued') {
        const tasks = runs.map((run, index) => this.track({ run, array, jobId: answer.jobId, index }));
        this.execution.onNote(`Submitted ${describe(tasks)}.`);
        continue;
      }
      this.noteOnce(`Slurm takes no more jobs for now (${answer.message}). The rest follow as it allows.`);
      // With no answer the array may be queued all the same, in which case it will be adopted.
      if (answer.outcome === 'no answer') return;
      await array.remove();
      this.tasksWhenFull = this.tasks.size;
      size = Math.floor(runs.length / 2);
    }
  }

  private nextRuns(count: number): Run[] {
    const runs: Run[] = [];
    for (const run of this.unsubmitted.values()) {
      if (runs.length === count) break;
      // Someone else's task may have finished it since the batch was planned.
      if (this.takeFromStore(run)) this.unsubmitted.delete(run.key);
      else runs.push(run);
    }
    return runs;
  }

  private track(task: Task): Task {
    this.unsubmitted.delete(task.run.key);
    this.tasks.add(task);
    return task;
  }

  private noteOnce(message: string): undefined {
    if (!this.notes.has(message)) this.execution.onNote(message);
    this.notes.add(message);
  }

  private noteJobsLeft(): void {
    if (this.tasks.size === 0) return;
    this.execution.onNote(
      `The queued runs go on. Repeat the command to collect them, or end them with: scancel ${jobIds([...this.tasks]).join(' ')}`,
    );
  }
}

function jobIds(tasks: readonly Task[]): string[] {
  return [...new Set(tasks.map((task) => task.jobId))];
}

function describe(tasks: readonly Task[]): string {
  const ids = jobIds(tasks);
  return `${tasks.length} ${tasks.length === 1 ? 'run' : 'runs'} in Slurm ${ids.length === 1 ? 'job' : 'jobs'} ${ids.join(', ')}`;
}
