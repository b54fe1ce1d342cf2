import { availableParallelism, totalmem } from 'node:os';
import { type GroupLimits, groupLimits } from './cgroup.ts';

/** Half as much again as a four-core run takes. */
const BYTES_A_PROCESS = 300 * 2 ** 20;

/** How many simulations to run at a time: one for each CPU that we may use, as far as memory allows. */
export function defaultJobs(
  limits: GroupLimits = groupLimits(),
  machine: GroupLimits = { cpus: availableParallelism(), memoryBytes: totalmem() },
): number {
  const processes = Math.floor(Math.min(limits.memoryBytes, machine.memoryBytes) / BYTES_A_PROCESS);
  // One of the processes is the batch's own.
  return Math.max(1, Math.min(machine.cpus, Math.ceil(limits.cpus), processes - 1));
}
