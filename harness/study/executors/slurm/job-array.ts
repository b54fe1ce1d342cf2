import { readdir, readFile, rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { customAlphabet } from 'nanoid';
import { messageOf, RunError } from '../../../base/errors.ts';
import { packagePath } from '../../../base/paths.ts';
import { writeAtomically } from '../../../base/write-atomically.ts';
import type { ResultStore } from '../../store/store.ts';
import type { Run } from '../executor.ts';

const VERSION = 1;
const NAME_PREFIX = 'cachecup-';
const newId = customAlphabet('0123456789abcdefghijklmnopqrstuvwxyz', 10);
/** Paths reach the script as arguments, so no shell ever parses one. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';

/** What the tasks of one array are to do: task i carries out run i. */
export interface Orders {
  readonly store: string;
  readonly timeoutSeconds?: number;
  readonly runs: readonly Run[];
}

export async function readOrders(folder: string): Promise<Orders> {
  const { version, ...orders } = JSON.parse(await readFile(join(folder, 'runs.json'), 'utf8'));
  if (version !== VERSION) throw new RunError(`${folder} was written by another version of cachecup.`);
  return orders;
}

export function failurePath(folder: string, index: number): string {
  return join(folder, `${index}.failed`);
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
  ) {
    this.folder = join(arraysFolder(store), name);
  }

  static async create(store: ResultStore, runs: readonly Run[], timeoutSeconds?: number): Promise<JobArray> {
    const array = new JobArray(store, NAME_PREFIX + newId(), keysOf(runs));
    const orders: Orders = { store: resolve(store.folder), timeoutSeconds, runs };
    try {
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
    return orders && new JobArray(store, jobName, keysOf(orders.runs));
  }

  /** Removes the arrays that are done with. One that lacks a result keeps its logs. */
  static async sweep(store: ResultStore, inUse: ReadonlySet<string>): Promise<void> {
    for (const name of await readdir(arraysFolder(store)).catch(() => [])) {
      const array = inUse.has(name) ? undefined : await JobArray.open(store, name);
      if (array?.keys.every((key) => store.read(key))) await array.remove();
    }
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
