import { userInfo } from 'node:os';
import { InputError } from '../../../base/errors.ts';
import { defaultAccount, type QueuedTask } from './commands.ts';
import { hasEnded } from './endings.ts';
import type { Request } from './request.ts';

/** Room for fewer tasks than this share of those that wait to start is left to grow, which keeps arrays large. */
const SMALLEST_TOP_UP = 1 / 3;

/** Tasks that are yet to be submitted. */
export interface Backlog {
  /** The most that could go into the next array. 0 ends the round. */
  largestArray(): number;
  /** False if Slurm has no room for an array of so many. */
  offer(tasks: number): Promise<boolean>;
}

/** Feeds a queue that may have a cap on submitted jobs. Slurm does not tell the cap, so refusals have to. */
export class SubmitLimit {
  /** How many jobs the user had, of this batch or not, when the queue was last full. */
  private jobsWhenFull?: number;

  /** `jobs` are all the user's that have not ended, and `pending` those of this batch that have yet to start. */
  async fill(backlog: Backlog, { jobs, pending }: { jobs: number; pending: number }): Promise<void> {
    const room = (this.jobsWhenFull ?? Number.POSITIVE_INFINITY) - jobs;
    if (room > 0 && room < Math.min(pending * SMALLEST_TOP_UP, backlog.largestArray())) return;
    let queued = jobs;
    let size = Number.POSITIVE_INFINITY;
    // First the room that we know of. Then one task shows whether there is more, as when a colleague's jobs end.
    for (let left of [room, 1, Number.POSITIVE_INFINITY]) {
      while (left > 0) {
        const tasks = Math.min(left, size, backlog.largestArray());
        if (tasks === 0) return;
        if (await backlog.offer(tasks)) {
          queued += tasks;
          left -= tasks;
        } else {
          size = Math.floor(tasks / 2);
          this.jobsWhenFull = queued;
        }
      }
    }
  }
}

/**
 * Throws if a cap on the user's own jobs refused one task though no job counts against it: then the cap is 0, which is
 * how clusters close an account, often the default one. `queues` are from before and after the refusal.
 */
export async function requireOpenAccount(
  refusal: string,
  request: Request,
  queues: () => Promise<readonly QueuedTask[]>,
): Promise<void> {
  const limit = /AssocMaxSubmitJobLimit|QOSMaxSubmitJobPerUserLimit/.exec(refusal)?.[0];
  if (!limit) return;
  const jobs = (await queues()).filter(({ state }) => !hasEnded(state));
  if (jobs.length > 0) {
    if (limit.startsWith('QOS')) return;
    // Each cluster has a default account of its own, and sacctmgr gives this one's.
    const account =
      request.account ?? (request.clusters.length > 0 ? undefined : await defaultAccount(userInfo().username));
    if (!account || jobs.some((job) => job.account.toLowerCase() === account.toLowerCase())) return;
  }
  const fix = request.account
    ? `Check that the account ${request.account} may use this partition and QOS.`
    : 'Name an account with --account (`sacctmgr show associations user=$USER` lists yours), and check the QOS.';
  throw new InputError(`sbatch refused the jobs (${limit}), and none of yours count against that limit. ${fix}`);
}
