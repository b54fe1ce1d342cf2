import type { Config } from '../../policy/config.ts';
import { halfOf } from './play/accesses.ts';

/** With fewer sets than this, the halves could match by chance. */
export const FEWEST_SETS = 8;
/** A table that is used in more than this share of the sets is for all of them. */
export const SAMPLED_SHARE = 1 / 8;

/** How a table's elements belong to sets: a run of `perSet` to each of `rows` sets, and then perhaps over again. */
export interface SetIndex {
  readonly perSet: number;
  readonly rows: number;
}

export function setOf({ perSet, rows }: SetIndex, element: number): number {
  return Math.floor(element / perSet) % rows;
}

/** Each way in which one dimension could count sets or lines. Arrays are often sized for the largest config. */
function candidates(counts: readonly number[], { sets, ways }: Config['llc']): SetIndex[] {
  return counts.flatMap((count, depth) => {
    const inner = counts.slice(depth + 1).reduce((product, each) => product * each, 1);
    const runs = [1, ways, count / sets, count / (4 * sets)].filter(
      (run) => Number.isInteger(run) && count % run === 0,
    );
    return runs.map((run) => ({ perSet: run * inner, rows: count / run })).filter(({ rows }) => rows >= sets);
  });
}

/** A table is indexed by set if, while only the first half of the sets was accessed, only their elements changed. */
export function findSetIndex(
  counts: readonly number[],
  changed: { readonly inFirstHalf: readonly number[]; readonly ever: readonly number[] },
  { llc }: Config,
): SetIndex | undefined {
  return candidates(counts, llc).find((index) => {
    if (changed.inFirstHalf.some((element) => halfOf(setOf(index, element)) !== 0)) return false;
    const used = new Set(changed.ever.map((element) => setOf(index, element)));
    const isSeenEarly = changed.inFirstHalf.length > 0;
    return isSeenEarly && used.size >= Math.min(FEWEST_SETS, llc.sets / 16) && [...used].every((set) => set < llc.sets);
  });
}
