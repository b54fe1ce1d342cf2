import type { QueuedTask } from './commands.ts';

const HELD_STATES = ['REQUEUE_HOLD', 'SPECIAL_EXIT', 'RESV_DEL_HOLD'];
const HELD = /held|JobHold/i;
/** Reasons for pending that waiting does not cure. Slurm gives some as a code and some as a sentence. */
const BARRED = [
  /^Partition(Config|TimeLimit|NodeLimit|Down|Inactive)/,
  /NotAllowed|permitted|Invalid|BadConstraints|NeverSatisfied|^Reservation(Deleted|.*has.ended)/,
  // The task asks for too much, or too little.
  /PerJob|PerNode|MaxMemPerLimit|^QOSMin/,
  // The allocation is spent.
  /Grp(?!.*RunMinutes).*Minutes|GrpWall/,
];

/** What to tell the user about a task that will not go on by itself. */
export function hindranceOf({ jobId, cluster, state, reason }: QueuedTask): string | undefined {
  const on = cluster ? ` -M ${cluster}` : '';
  const cancel = `end it with: scancel${on} ${jobId}`;
  if (HELD_STATES.includes(state) || (state === 'PENDING' && HELD.test(reason))) {
    const cause = state === 'PENDING' ? reason : `${state}, ${reason}`;
    return `Slurm job ${jobId} is held (${cause}). Free it with: scontrol${on} release ${jobId}, or ${cancel}`;
  }
  if (state === 'STOPPED') return `Slurm job ${jobId} is stopped. Go on with: scancel${on} -s CONT ${jobId}`;
  if (state !== 'PENDING' || !BARRED.some((pattern) => pattern.test(reason))) return undefined;
  return `Slurm job ${jobId} cannot start as things stand (${reason}). To ask for something else, ${cancel}`;
}
