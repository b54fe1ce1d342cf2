import { type Access, isDemand, type PolicyDefinition, type TrainingRun } from 'cachecup/policy';
import { PHANTOM_COUNTS, type StackParams } from './phantom-stack.ts';

/** A loop is a main one if it makes this share of the demand accesses. */
const MAIN_LOOP_SHARE = 0.01;
const LOOPS_A_CORE = 1024;

/** The phantom count for each main loop, by `loopOf`. These are part of the program, so they take no storage. */
export type Hints = ReadonlyMap<number, number>;

export function loopOf({ core, loop }: Access): number {
  return core * LOOPS_A_CORE + loop;
}

/** Tries each phantom count on the training run, and gives each main loop the one under which it missed least. */
export function findHints(training: TrainingRun, fixed: PolicyDefinition, params: StackParams): Hints {
  const loops = training.cores * LOOPS_A_CORE;
  const demands = new Float64Array(loops);
  training.forEach((access) => {
    if (isDemand(access.type)) demands[loopOf(access)]++;
  });
  // A replay shows `loop` only for a policy that asks for it.
  const trial: PolicyDefinition = { ...fixed, needs: ['instruction stream'] };
  const missesByCount = PHANTOM_COUNTS.map((phantoms) => {
    const misses = new Float64Array(loops);
    training.replay(trial, { ...params, phantoms }, (access, hit) => {
      if (!hit && isDemand(access.type)) misses[loopOf(access)]++;
    });
    return misses;
  });
  const least = MAIN_LOOP_SHARE * demands.reduce((sum, count) => sum + count);
  const hints = new Map<number, number>();
  demands.forEach((count, loop) => {
    if (count <= least) return;
    const misses = missesByCount.map((byLoop) => byLoop[loop]);
    hints.set(loop, PHANTOM_COUNTS[misses.indexOf(Math.min(...misses))]);
  });
  return hints;
}
