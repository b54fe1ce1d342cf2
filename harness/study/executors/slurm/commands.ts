import { $, type ProcessOutput, which } from 'zx';
import { InputError, RunError } from '../../../base/errors.ts';

/** A user's defaults that would hide our jobs or their logs, block sbatch, or that we pass as options instead. */
const IGNORED_VARIABLES = /^(SQUEUE_|(SBATCH|SLURM)_CLUSTERS$|SBATCH_(WAIT|ERROR)$)/;
/** zx's defaults need bash. */
const ANY_SHELL = { shell: '/bin/sh', prefix: '', quote: (word: string) => `'${word.replaceAll("'", `'\\''`)}'` };

/** A job, and the cluster that has it if that is not this machine's. */
export interface Job {
  readonly jobId: string;
  readonly cluster?: string;
}

/** A line of `squeue`. */
export interface QueuedTask extends Job {
  readonly jobName: string;
  /** NaN for a job that is no array. */
  readonly index: number;
  readonly state: string;
  readonly account: string;
  readonly reason: string;
}

export function slurm(command: string, words: readonly string[]): Promise<ProcessOutput> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !IGNORED_VARIABLES.test(name)));
  return $({ ...ANY_SHELL, env, quiet: true, nothrow: true })`${command} ${words}`;
}

export function complaintOf({ stderr, exitCode }: ProcessOutput): string {
  const lines = stderr.trim().split('\n');
  return [...new Set(lines)].join('; ').replace(/\bs\w+: error: /g, '') || `exit code ${exitCode}`;
}

export function onClusters(clusters: readonly (string | undefined)[]): string[] {
  const names = clusters.filter(Boolean);
  return names.length > 0 ? [`--clusters=${names.join(',')}`] : [];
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

async function arrayLimitOf(cluster?: string): Promise<number> {
  const config = await slurm('scontrol', [...onClusters([cluster]), 'show', 'config']);
  if (!config.ok) throw new RunError(`Slurm does not answer (${complaintOf(config)}). Try again when sinfo works.`);
  const limits = [...config.stdout.matchAll(/(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)/gm)];
  return Math.min(...limits.map((match) => Number(match[1])));
}

/** The most tasks that an array may have. scontrol asks one cluster at a time. */
export async function arrayLimit(clusters: readonly string[]): Promise<number> {
  const named = clusters.filter((name) => name !== 'all');
  const limit = Math.min(...(await Promise.all(named.length > 0 ? named.map(arrayLimitOf) : [arrayLimitOf()])));
  if (limit === 0) throw new RunError('This cluster has job arrays turned off. Use --executor local inside a job.');
  return limit;
}

/** All the user's jobs. Slurm lists an ended one for a few minutes more, so no accounting is needed. */
export async function readQueue(clusters: readonly string[]): Promise<QueuedTask[]> {
  // With --noheader, squeue would not say which cluster it lists.
  const everything = ['--me', '--all', '--array', '--states=all', '--format=%F|%K|%T|%a|%r|%j'];
  const queue = await slurm('squeue', [...onClusters(clusters), ...everything]);
  if (!queue.ok) throw new RunError(`squeue failed (${complaintOf(queue)}).`);
  let cluster: string | undefined;
  return queue.stdout.split('\n').flatMap((line) => {
    cluster = /^CLUSTER: (\S+)/.exec(line)?.[1] ?? cluster;
    const [jobId, index, state, account, reason, jobName] = line.split('|');
    if (jobName === undefined || !/^\d+$/.test(jobId)) return [];
    return { jobId, cluster, jobName, index: Number(index), state, account, reason };
  });
}

/** The account that a job without `--account` goes to, if the cluster will say. */
export async function defaultAccount(user: string): Promise<string | undefined> {
  const answer = await slurm('sacctmgr', ['--noheader', '--parsable2', 'show', 'user', user, 'format=DefaultAccount']);
  return (answer.ok && answer.stdout.trim()) || undefined;
}
