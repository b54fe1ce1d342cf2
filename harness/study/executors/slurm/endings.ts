import { readFile } from 'node:fs/promises';
import { failurePath, type JobArray } from './job-array.ts';

const LOG_LINES = 3;

/** The states in which Slurm itself ended a task. */
const STOPPED: Readonly<Record<string, string>> = {
  CANCELLED: 'was cancelled.',
  TIMEOUT: 'reached its time limit. Ask for more with --time.',
  DEADLINE: 'missed its deadline.',
  OUT_OF_MEMORY: 'ran out of memory. Ask for more with --memory.',
  PREEMPTED: 'was preempted.',
  NODE_FAIL: 'lost its node.',
  BOOT_FAIL: 'was given a node that did not boot.',
};

/** A task that is no longer listed has no state. */
export function hasEnded(state: string | undefined): boolean {
  return state === undefined || state === 'COMPLETED' || state === 'FAILED' || wasStopped(state);
}

export function wasStopped(state: string | undefined): boolean {
  return state !== undefined && state in STOPPED;
}

function readIfThere(path: string): Promise<string | undefined> {
  return readFile(path, 'utf8').catch(() => undefined);
}

/** Why the run failed, if its task lived to say so. */
export function reportedCause(array: JobArray, place: number): Promise<string | undefined> {
  return readIfThere(failurePath(array.folder, place));
}

/** Ends the sentence "The task ..." for one that left neither a result nor a cause. */
export async function describeEnding(array: JobArray, index: number, state: string | undefined): Promise<string> {
  if (state && wasStopped(state)) return STOPPED[state];
  const path = array.logPath(index);
  const log = await readIfThere(path);
  if (log === undefined) {
    return state
      ? `could not write to ${array.folder}. Set CACHECUP_CACHE to a folder that the nodes share.`
      : 'left the queue with no log: it was cancelled before it started, or the nodes do not share CACHECUP_CACHE.';
  }
  const lastLines = log.trim().split('\n').slice(-LOG_LINES).join('\n  ');
  return `ended with no result. ${lastLines ? `${path} ends:\n  ${lastLines}` : `${path} is empty.`}`;
}
