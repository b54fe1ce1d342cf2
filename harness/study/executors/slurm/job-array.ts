import { readdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { customAlphabet } from 'nanoid';
import { messageOf, RunError } from '../../../base/errors.ts';
import { packagePath } from '../../../base/paths.ts';
import { writeAtomically } from '../../../base/write-atomically.ts';
import type { ResultStore } from '../../store/store.ts';
import type { Run } from '../executor.ts';
import { packRuns } from '../pack.ts';

/** Version 1 has no `runsPerTask`. */
const VERSION = 2;
/** Every task reads its array's whole list of runs, so a list stays short whatever the cluster allows. */
const MOST_TASKS = 1000;
const MOST_RUNS = 10_000;
const NAME_PREFIX = 'cachecup-';
const newId = customAlphabet('0123456789abcdefghijklmnopqrstuvwxyz', 10);
/** Paths reach the script as arguments, so no shell ever parses one. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';

/** What the tasks of one array are to do: each carries out the next `runsPerTask` runs. */
export interface Orders {
  readonly store: string;
  readonly timeoutSeconds?: number;
  readonly runsPerTask: number;
  readonly runs: readonly Run[];
}

/** The most tasks to put in one array. */
export function largestArray(runsPerTask: number): number {
  return Math.min(MOST_TASKS, Math.ceil(MOST_RUNS / runsPerTask));
}

/** The places, in the list of runs, of one task's. */
export function placesOf(task: number, runsPerTask: number, runCount: number): number[] {
  return Array.from({ length: runsPerTask }, (_, n) => task * runsPerTask + n).filter((place) => place < runCount);
}

export async function readOrders(folder: string): Promise<Orders> {
  const { version, ...orders } = JSON.parse(await readFile(join(folder, 'runs.json'), 'utf8'));
  if (!(version <= VERSION)) throw new RunError(`${folder} was written by another version of cachecup.`);
  return { runsPerTask: 1, ...orders };
}

export function failurePath(folder: string, place: number): string {
  return join(folder, `${place}.failed`);
}

function arraysFolder(store: ResultStore): string {
  return resolve(store.folder, 'slurm');
}

/**
 * A job array's folder in the store. The job has the folder's name, and the folder is written first: so whenever
 * the submitter dies, the queue alone tells which runs are under way.
 */
export class JobArray {
  readonly folder: string;

  private constructor(
    store: ResultStore,
    readonly name: string,
    readonly keys: readonly string[],
    private readonly runsPerTask: number,
  ) {
    this.folder = join(arraysFolder(store), name);
  }

  static async create(
    store: ResultStore,
    runs: readonly Run[],
    { runsPerTask, timeoutSeconds }: Pick<Orders, 'runsPerTask' | 'timeoutSeconds'>,
  ): Promise<JobArray> {
    const array = new JobArray(store, NAME_PREFIX + newId(), keysOf(runs), runsPerTask);
    try {
      const packed = await packRuns(runs, array.folder);
      const orders: Orders = { store: resolve(store.folder), timeoutSeconds, runsPerTask, runs: packed };
      await writeAtomically(join(array.folder, 'runs.json'), JSON.stringify({ version: VERSION, ...orders }));
      await writeAtomically(join(array.folder, 'job.sh'), SCRIPT);
    } catch (error) {
      throw new RunError(`Cannot write ${array.folder} (${messageOf(error)}). Make room there or set CACHECUP_CACHE.`);
    }
    return array;
  }

  /** Undefined for a job that is not ours, or that belongs to another store. */
  static async open(store: ResultStore, jobName: string): Promise<JobArray | undefined> {
    if (!jobName.startsWith(NAME_PREFIX)) return undefined;
    const orders = await readOrders(join(arraysFolder(store), jobName)).catch(() => undefined);
    return orders && new JobArray(store, jobName, keysOf(orders.runs), orders.runsPerTask);
  }

  /** Removes the arrays that are done with. One that lacks a result keeps its logs. */
  static async sweep(store: ResultStore, inUse: ReadonlySet<string>): Promise<void> {
    for (const name of await readdir(arraysFolder(store)).catch(() => [])) {
      const array = inUse.has(name) ? undefined : await JobArray.open(store, name);
      if (array?.keys.every((key) => store.read(key))) await array.remove();
    }
  }

  get taskCount(): number {
    return Math.ceil(this.keys.length / this.runsPerTask);
  }

  placesOf(task: number): number[] {
    return placesOf(task, this.runsPerTask, this.keys.length);
  }

  /** The script and its arguments. */
  get command(): string[] {
    const task = packagePath('dist', 'harness', 'study', 'executors', 'slurm', 'task.js');
    return [join(this.folder, 'job.sh'), process.execPath, task, this.folder];
  }

  /** For `--output`. Slurm cannot put the task's index into a path that has a backslash. */
  get logPattern(): string {
    return this.folder.includes('\\') ? '/dev/null' : join(this.folder.replaceAll('%', '%%'), '%a.log');
  }

  logPath(index: number): string {
    return join(this.folder, `${index}.log`);
  }

  remove(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }
}

function keysOf(runs: readonly Run[]): string[] {
  return runs.map((run) => run.key);
}
