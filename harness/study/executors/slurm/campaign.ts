import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.ts';
import type { Execution, Run } from '../executor.ts';
import { arrayLimit, type Job, type QueuedTask, readQueue, requireSlurm } from './commands.ts';
import { hasEnded } from './endings.ts';
import { JobArray, largestArray } from './job-array.ts';
import type { Request } from './request.ts';
import { submit } from './sbatch.ts';
import { requireOpenAccount, SubmitLimit } from './submit-limit.ts';
import { cancelCommand, describeTasks, type Task, Tasks, takeFromStore } from './tasks.ts';

const FIRST_PAUSE_MS = 500;
/** A network file system may show a node's file a minute late. */
const POLLS_OF_GRACE = 4;

/** Sees a list of runs through the queue. It keeps nothing that a successor could not find out again. */
export class Campaign {
  private readonly unsubmitted: Map<string, Run>;
  private readonly tasks: Tasks;
  private readonly submitLimit = new SubmitLimit();
  private readonly arraysByName = new Map<string, JobArray | undefined>();
  private readonly notes = new Set<string>();

  constructor(
    runs: readonly Run[],
    private readonly execution: Execution,
    private readonly request: Request,
    private readonly pollMs: number,
  ) {
    this.unsubmitted = new Map(runs.map((run) => [run.key, run]));
    this.tasks = new Tasks(execution, POLLS_OF_GRACE * pollMs);
  }

  async carryOut(): Promise<void> {
    await requireSlurm();
    try {
      await this.follow(Math.min(await arrayLimit(this.request.clusters), largestArray(this.request.runsPerTask)));
    } catch (error) {
      const left = this.tasks.all;
      const advice = `Repeat the command to collect them, or end them with: ${cancelCommand(left)}`;
      if (left.length > 0) this.execution.onNote(`The queued runs go on. ${advice}`);
      this.execution.signal.throwIfAborted();
      throw error;
    }
  }

  private async follow(arraySize: number): Promise<void> {
    const { clusters } = this.request;
    let queue: QueuedTask[] | undefined = await readQueue(clusters);
    for (let pause = FIRST_PAUSE_MS; ; pause *= 1.5) {
      if (queue) {
        for (const note of await this.tasks.collect(queue)) this.noteOnce(note);
        await this.adopt(queue);
        await this.submitRest(queue, arraySize);
        if (this.tasks.all.length + this.unsubmitted.size === 0) break;
      }
      await sleep(Math.min(pause, this.pollMs), undefined, { signal: this.execution.signal });
      queue = await readQueue(clusters).catch((error: unknown) => this.noteOnce(`${messageOf(error)} Still trying.`));
    }
    const live = queue.filter((task) => !hasEnded(task.state));
    await JobArray.sweep(this.execution.store, new Set(live.map((task) => task.jobName)));
  }

  /** Takes over the tasks that an earlier command, or another batch, has queued for our runs. */
  private async adopt(queue: readonly QueuedTask[]): Promise<void> {
    const adopted: Task[] = [];
    for (const entry of queue) {
      const { jobName, index, state } = entry;
      if (hasEnded(state) || state === 'COMPLETING') continue;
      if (!this.arraysByName.has(jobName)) {
        this.arraysByName.set(jobName, await JobArray.open(this.execution.store, jobName));
      }
      const array = this.arraysByName.get(jobName);
      if (array) adopted.push(...this.track(array, entry, index, state));
    }
    if (adopted.length > 0) this.execution.onNote(`Following ${describeTasks(adopted)}, already queued.`);
  }

  /** What does not fit under a submit limit waits for the next look at the queue. */
  private async submitRest(queue: readonly QueuedTask[], arraySize: number): Promise<void> {
    const { runsPerTask } = this.request;
    let isAnswering = true;
    const offer = async (tasks: number): Promise<boolean> => {
      const outcome = await this.submitArray(this.nextRuns(tasks * runsPerTask), queue);
      // With no answer the array may be queued all the same, in which case it will be adopted.
      isAnswering = outcome !== 'no answer';
      return outcome !== 'queue full';
    };
    const tasksLeft = (): number => Math.ceil(this.unsubmitted.size / runsPerTask);
    await this.submitLimit.fill(
      { offer, largestArray: () => (isAnswering ? Math.min(arraySize, tasksLeft()) : 0) },
      {
        jobs: queue.filter(({ state }) => !hasEnded(state)).length,
        pending: this.tasks.all.filter(({ state }) => state === 'PENDING').length,
      },
    );
  }

  private async submitArray(runs: Run[], queue: readonly QueuedTask[]): Promise<string | undefined> {
    const { request, execution } = this;
    execution.signal.throwIfAborted();
    if (runs.length === 0) return undefined;
    const { store, timeoutSeconds } = execution;
    const array = await JobArray.create(store, runs, { runsPerTask: request.runsPerTask, timeoutSeconds });
    const earlier = this.tasks.all.filter(({ state }) => !hasEnded(state));
    const answer = await submit(array, request, earlier);
    if (answer.outcome === 'queued') {
      const indices = Array.from({ length: array.taskCount }, (_, index) => index);
      const tasks = indices.flatMap((index) => this.track(array, answer.job, index, 'PENDING'));
      execution.onNote(`Submitted ${describeTasks(tasks)}.`);
      return answer.outcome;
    }
    if (array.taskCount === 1 && earlier.length === 0) {
      await requireOpenAccount(answer.message, request, async () => [...queue, ...(await readQueue(request.clusters))]);
    }
    if (array.taskCount === 1 || answer.outcome === 'no answer') {
      const doubt = /Assoc/.test(answer.message) && earlier.length === 0 ? ' If that lasts, check --account.' : '';
      this.noteOnce(`Slurm takes no more jobs for now (${answer.message}). The rest follow as it allows.${doubt}`);
    }
    return answer.outcome;
  }

  private nextRuns(count: number): Run[] {
    const runs: Run[] = [];
    for (const run of this.unsubmitted.values()) {
      if (runs.length === count) break;
      // Someone else's task may have finished it since the batch was planned.
      if (takeFromStore(run, this.execution)) this.unsubmitted.delete(run.key);
      else runs.push(run);
    }
    return runs;
  }

  /** Follows the task, if it has any of our unsubmitted runs. */
  private track(array: JobArray, { jobId, cluster }: Job, index: number, state: string): Task[] {
    const runs = new Map<number, Run>();
    for (const place of array.placesOf(index)) {
      const run = this.unsubmitted.get(array.keys[place]);
      if (run && this.unsubmitted.delete(run.key)) runs.set(place, run);
    }
    if (runs.size === 0) return [];
    const task = { array, jobId, cluster, index, state, runs };
    this.tasks.add(task);
    return [task];
  }

  private noteOnce(message: string): undefined {
    if (!this.notes.has(message)) this.execution.onNote(message);
    this.notes.add(message);
  }
}
