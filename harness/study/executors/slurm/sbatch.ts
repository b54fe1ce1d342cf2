import { InputError } from '../../../base/errors.ts';
import { complaintOf, type Job, onClusters, slurm } from './commands.ts';
import type { JobArray } from './job-array.ts';
import type { Request } from './request.ts';

/** A submit limit, or a full job table in the words of Slurm's several versions. */
const QUEUE_FULL = /(Max|Grp)Submit|MaxJobCount|Unable to create job record|temporarily unavailable/;
const NO_ANSWER =
  /Socket timed out|Unable to contact slurm controller|Zero Bytes were|Rate limit exceeded|standby mode|temporarily disabled/;

export type Submission =
  | { readonly outcome: 'queued'; readonly job: Job }
  | { readonly outcome: 'queue full' | 'no answer'; readonly message: string };

/** Slurm limits the running tasks of one array only, so under a limit an array also waits for the earlier ones. */
function placement(array: JobArray, { maxRunning, clusters }: Request, earlier: readonly Job[]): string[] {
  const tasks = `--array=0-${array.taskCount - 1}`;
  if (!maxRunning) return [tasks, ...onClusters(clusters)];
  const throttled = `${tasks}%${maxRunning}`;
  if (earlier.length === 0) return [throttled, ...onClusters(clusters)];
  const { cluster } = earlier[0];
  const ids = new Set(earlier.filter((job) => job.cluster === cluster).map(({ jobId }) => jobId));
  return [throttled, ...onClusters([cluster]), `--dependency=afterany:${[...ids].join(':')}`];
}

/** `earlier` are the batch's jobs that have not ended. Throws if Slurm would never accept the array. */
export async function submit(array: JobArray, request: Request, earlier: readonly Job[]): Promise<Submission> {
  const sbatch = await slurm('sbatch', [
    ...request.options,
    '--export=ALL',
    '--parsable',
    `--job-name=${array.name}`,
    `--output=${array.logPattern}`,
    ...placement(array, request, earlier),
    ...array.command,
  ]);
  if (sbatch.ok) {
    const [, jobId = '?', cluster] = /^(\d+)(?:;(\S+))?/m.exec(sbatch.stdout) ?? [];
    return { outcome: 'queued', job: { jobId, cluster } };
  }
  const message = complaintOf(sbatch);
  // Ctrl-C reaches sbatch too, perhaps after the array was queued.
  if (NO_ANSWER.test(message) || sbatch.signal) return { outcome: 'no answer', message };
  await array.remove();
  if (QUEUE_FULL.test(message)) return { outcome: 'queue full', message };
  throw new InputError(
    `sbatch refused the jobs (${message}). Check the partition, account, time, memory and any --sbatch.`,
  );
}
