import type { Execution, Run } from '../executor.ts';
import type { Job, QueuedTask } from './commands.ts';
import { describeEnding, hasEnded, reportedCause, wasStopped } from './endings.ts';
import { hindranceOf } from './hindrances.ts';
import type { JobArray } from './job-array.ts';

export interface Task extends Job {
  readonly array: JobArray;
  readonly index: number;
  /** Those of its runs that we wait for, by their place in the array. */
  readonly runs: Map<number, Run>;
  /** As last seen. */
  state?: string;
  /** When it was first seen to have ended with nothing to show. */
  silentSince?: number;
}

export function takeFromStore(run: Run, execution: Execution): boolean {
  const result = execution.store.read(run.key);
  if (result) execution.onResult(run, result);
  return result !== undefined;
}

/** The tasks that a batch waits for. */
export class Tasks {
  private readonly followed = new Set<Task>();

  /** `graceMs` is how long an ended task's files may take to show. */
  constructor(
    private readonly execution: Execution,
    private readonly graceMs: number,
  ) {}

  get all(): Task[] {
    return [...this.followed];
  }

  add(task: Task): void {
    this.followed.add(task);
  }

  /** Reports the runs that have ended, and returns a note for each task that is stuck. */
  async collect(queue: readonly QueuedTask[]): Promise<string[]> {
    const listed = new Map(queue.map((entry) => [`${entry.jobName} ${entry.index}`, entry]));
    const notes: string[] = [];
    for (const task of this.followed) {
      const entry = listed.get(`${task.array.name} ${task.index}`);
      task.state = entry?.state;
      const hindrance = entry && hindranceOf(entry);
      if (hindrance) notes.push(hindrance);
      for (const [place, run] of task.runs) if (await this.settle(task, place, run)) task.runs.delete(place);
      if (task.runs.size === 0) this.followed.delete(task);
    }
    return notes;
  }

  /** Reports a run's outcome, unless it goes on or its files may still be on their way. */
  private async settle(task: Task, place: number, run: Run): Promise<boolean> {
    const { array, jobId, index, state } = task;
    // A task's last run waits for the task's end, after which its folder can be removed.
    if (!hasEnded(state)) return state === 'RUNNING' && task.runs.size > 1 && takeFromStore(run, this.execution);
    if (takeFromStore(run, this.execution)) return true;
    // When Slurm stops a task, the run in it only sees a signal.
    let cause = wasStopped(state) ? undefined : await reportedCause(array, place);
    if (!cause) {
      task.silentSince ??= Date.now();
      if (!wasStopped(state) && Date.now() - task.silentSince < this.graceMs) return false;
      cause = `Slurm task ${jobId}_${index} ${await describeEnding(array, index, state)}`;
    }
    this.execution.onFailure(run, cause);
    return true;
  }
}

function jobIds(tasks: readonly Job[]): string[] {
  return [...new Set(tasks.map((task) => task.jobId))];
}

export function describeTasks(tasks: readonly Task[]): string {
  const runs = tasks.reduce((count, task) => count + task.runs.size, 0);
  const ids = jobIds(tasks);
  return `${runs} ${runs === 1 ? 'run' : 'runs'} in Slurm ${ids.length === 1 ? 'job' : 'jobs'} ${ids.join(', ')}`;
}

export function cancelCommand(tasks: readonly Job[]): string {
  const commands = [...new Set(tasks.map(({ cluster }) => cluster))].map((cluster) => {
    const ids = jobIds(tasks.filter((task) => task.cluster === cluster));
    return ['scancel', ...(cluster ? ['-M', cluster] : []), ...ids].join(' ');
  });
  return commands.join('; ');
}
