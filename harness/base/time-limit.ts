import { availableParallelism, loadavg } from 'node:os';
import { type Context, createContext, Script } from 'node:vm';
import { RunError } from './errors.ts';
import { durationFromEnvironment } from './input/duration.ts';

const DEFAULT_SECONDS = 5;
/** Node's own limit is not much higher. */
const LONGEST_SECONDS = 1e6;
/** Work that had less than this share of the limit in CPU time was held up. */
const LEAST_CPU_SHARE = 0.05;
export const MOST_HOLD_UPS = 2;

/** The time ran out while the process was suspended, starved or waiting for a disk, so the policy may be sound. */
export class HeldUp extends RunError {}

let runner: { readonly script: Script; readonly context: Context } | undefined;

function limitInSeconds(): number {
  // The limit is on wall-clock time, and a busy machine must not make an honest policy look endless.
  const byLoad = DEFAULT_SECONDS * Math.max(1, Math.ceil(loadavg()[0] / availableParallelism()));
  return Math.min(durationFromEnvironment('CACHECUP_AUDIT_TIMEOUT') ?? byLoad, LONGEST_SECONDS);
}

/** Runs a short piece of work that calls a policy's code, and stops it if it does not return. */
export function withTimeLimit<Result>(work: () => Result): Result {
  const seconds = limitInSeconds();
  runner ??= { script: new Script('work()'), context: createContext() };
  runner.context.work = work;
  const before = process.cpuUsage();
  try {
    return runner.script.runInContext(runner.context, { timeout: Math.ceil(seconds * 1000), displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    const { user, system } = process.cpuUsage(before);
    const wasHeldUp = (user + system) / 1e6 < LEAST_CPU_SHARE * Math.min(seconds, DEFAULT_SECONDS);
    throw new (wasHeldUp ? HeldUp : RunError)(
      `it did not return within ${seconds} s. Look for an endless loop, or raise CACHECUP_AUDIT_TIMEOUT.`,
    );
  } finally {
    runner.context.work = undefined;
  }
}

/** The same for work that can start over, which it does if it was held up. */
export function repeatableWithTimeLimit<Result>(work: () => Result): Result {
  for (let holdUps = 0; ; holdUps++) {
    try {
      return withTimeLimit(work);
    } catch (error) {
      if (!(error instanceof HeldUp) || holdUps === MOST_HOLD_UPS) throw error;
    }
  }
}
