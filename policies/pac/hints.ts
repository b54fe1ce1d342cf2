import { type Access, isDemand, type TrainingRun } from 'cachecup/policy';
import { PHANTOM_COUNTS } from './phantom-stack.ts';

/** The main loops are the busiest few of those that make more than this share of the demand accesses. */
const MAIN_LOOP_SHARE = 0.01;
const MAX_MAIN_LOOPS = 8;
const LOOPS_A_CORE = 1024;

/** The phantom count for each main loop, by `loopOf`, the busiest first. As part of the program they take no storage. */
export type Hints = ReadonlyMap<number, number>;

export function loopOf({ core, loop }: Access): number {
  return core * LOOPS_A_CORE + loop;
}

function findMainLoops(training: TrainingRun): number[] {
  const demands = new Float64Array(training.cores * LOOPS_A_CORE);
  training.forEach((access) => {
    if (isDemand(access.type)) demands[loopOf(access)]++;
  });
  const least = MAIN_LOOP_SHARE * demands.reduce((sum, count) => sum + count);
  return [...demands.keys()]
    .filter((loop) => demands[loop] > least)
    .sort((first, second) => demands[second] - demands[first])
    .slice(0, MAX_MAIN_LOOPS);
}

/**
 * Starts from the best count for all main loops together, then tries the others on one loop at a time. Each trial is
 * judged by the whole run's misses, since what one loop bypasses decides what the next one hits.
 */
export function findHints(training: TrainingRun, missesUnder: (hints: Hints) => number): Hints {
  const loops = findMainLoops(training);
  let best: Hints = new Map();
  let fewest = Infinity;
  const consider = (hints: Hints): void => {
    const misses = missesUnder(hints);
    if (misses >= fewest) return;
    best = hints;
    fewest = misses;
  };
  for (const count of PHANTOM_COUNTS) consider(new Map(loops.map((loop) => [loop, count])));
  for (const loop of loops) {
    const others = PHANTOM_COUNTS.filter((count) => count !== best.get(loop));
    for (const count of others) consider(new Map(best).set(loop, count));
  }
  return best;
}
