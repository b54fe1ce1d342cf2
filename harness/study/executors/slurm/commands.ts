import { $, type ProcessOutput, which } from 'zx';
import { InputError, RunError } from '../../../base/errors.ts';
import type { JobArray } from './job-array.ts';
import type { SlurmSettings } from './settings.ts';

/** Every task reads its array's whole list of runs, so a list stays short whatever the cluster allows. */
const LARGEST_ARRAY = 1000;
const QUEUE_FULL = /(Max|Grp)Submit|temporarily unavailable/;
const NO_ANSWER = /Socket timed out|Unable to contact slurm controller|Zero Bytes were transmitted/;

/** A line of `squeue`. */
export interface QueuedTask {
  readonly jobName: string;
  readonly jobId: string;
  readonly index: number;
  readonly state: string;
  readonly reason: string;
}

export type Submission =
  | { readonly outcome: 'queued'; readonly jobId: string }
  | { readonly outcome: 'queue full' | 'no answer'; readonly message: string };

function slurm(command: string, words: readonly string[]): Promise<ProcessOutput> {
  // A user's defaults for squeue could hide our jobs.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return $({ env, quiet: true, nothrow: true })`${command} ${words}`;
}

function complaintOf({ stderr, exitCode }: ProcessOutput): string {
  const lines = stderr.trim().split('\n');
  return [...new Set(lines)].join('; ').replace(/\bs\w+: error: /g, '') || `exit code ${exitCode}`;
}

export async function requireSlurm(): Promise<void> {
  for (const command of ['sbatch', 'squeue', 'scontrol']) {
    if (await which(command, { nothrow: true })) continue;
    throw new InputError(
      `--executor slurm needs Slurm's ${command}, which is not on PATH. ` +
        "Run this on the cluster's login node, or use --executor local.",
    );
  }
}

/** The most tasks to put in one array. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm('scontrol', ['show', 'config']);
  if (!config.ok) throw new RunError(`Slurm does not answer (${complaintOf(config)}). Try again when sinfo works.`);
  const limits = [...config.stdout.matchAll(/(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)/gm)];
  const limit = Math.min(LARGEST_ARRAY, ...limits.map((match) => Number(match[1])));
  if (limit === 0) throw new RunError('This cluster has job arrays turned off. Use --executor local inside a job.');
  return limit;
}

/** The user's array tasks. Slurm lists an ended task for a few minutes more, so no accounting is needed. */
export async function readQueue(): Promise<QueuedTask[]> {
  const everything = ['--me', '--all', '--array', '--states=all'];
  const queue = await slurm('squeue', [...everything, '--noheader', '--format=%j %F %K %T %r']);
  if (!queue.ok) throw new RunError(`squeue failed (${complaintOf(queue)}).`);
  return [...queue.stdout.matchAll(/^(\S+) (\d+) (\d+) (\S+) (.*)$/gm)].map(
    ([, jobName, jobId, index, state, reason]) => ({ jobName, jobId, index: Number(index), state, reason }),
  );
}

/** Throws if Slurm would never accept the array. */
export async function submit(array: JobArray, settings: SlurmSettings): Promise<Submission> {
  const { partition, account, time, memory } = settings;
  const chosen = Object.entries({ partition, account, time, mem: memory }).filter(([, value]) => value !== undefined);
  const sbatch = await slurm('sbatch', [
    '--parsable',
    '--export=ALL',
    '--ntasks=1',
    `--job-name=${array.name}`,
    `--array=0-${array.keys.length - 1}`,
    `--output=${array.logPattern}`,
    ...chosen.map(([flag, value]) => `--${flag}=${value}`),
    ...array.command,
  ]);
  if (sbatch.ok) return { outcome: 'queued', jobId: /^\d+/m.exec(sbatch.stdout)?.[0] ?? '?' };
  const message = complaintOf(sbatch);
  if (QUEUE_FULL.test(message)) return { outcome: 'queue full', message };
  // Ctrl-C reaches sbatch too, perhaps after the array was queued.
  if (NO_ANSWER.test(message) || sbatch.signal) return { outcome: 'no answer', message };
  await array.remove();
  throw new InputError(`sbatch refused the jobs (${message}). Check the partition, account, time and memory.`);
}
