import { FEWEST_SETS, SAMPLED_SHARE } from '../measure/set-index.ts';
import type { Table } from '../measure/table.ts';
import type { Trimmer } from './trimmer.ts';

/** A search set by set takes several replays for each one that matters, so it stops at this many. */
const MOST_SETS_SOUGHT = 512;

type Keep = (sets: readonly number[]) => boolean;

/** Finds patterns such as every 64th set, or the first 32. */
function keepByIndexBits(used: readonly number[], keep: Keep): readonly number[] {
  let kept = used;
  for (let bit = 1; bit <= used[used.length - 1]; bit *= 2) {
    const halves = [0, bit].map((value) => kept.filter((set) => (set & bit) === value));
    if (halves.every(({ length }) => length > 0)) kept = halves.find(keep) ?? kept;
  }
  return kept;
}

/** Halves each group of sets that matters, until it has wiped enough or found more than `most` that do. */
function keepByHalving(used: readonly number[], most: number, keep: Keep, isDone: () => boolean): void {
  let kept = used;
  let found = 0;
  for (const groups = [used]; groups.length > 0 && found <= most && !isDone(); ) {
    const group = groups.pop() as number[];
    const wiped = new Set(group);
    const rest = kept.filter((set) => !wiped.has(set));
    if (keep(rest)) kept = rest;
    else if (group.length === 1) found++;
    else groups.push(group.slice(group.length >>> 1), group.slice(0, group.length >>> 1));
  }
}

/** Wipes a table in the sets that it is written in but never read in, if those follow a pattern or another table. */
export function trimSets(table: Table, trimmer: Trimmer): void {
  const used = table.usedSets();
  if (used.length <= SAMPLED_SHARE * trimmer.sets || trimmer.isDone()) return;
  const keep: Keep = (sets) => trimmer.tries(table, { ...table.cut, keptSets: new Set(sets) });
  if (trimmer.samples.some(keep)) return;
  const before = table.cut;
  const { length } = keepByIndexBits(used, keep);
  // Where a table rarely decides anything, some of its sets pass by luck.
  const isSample = length <= SAMPLED_SHARE * trimmer.sets && length >= Math.min(FEWEST_SETS, trimmer.sets / 64);
  if (trimmer.isDrafting && !isSample) trimmer.revert(table, before);
}

/** The slow way, for a row that pays for this share of a table and whose sets follow no pattern. */
export function seekSets(table: Table, trimmer: Trimmer, paidShare: number): void {
  const used = table.usedSets();
  if (used.length === 0 || paidShare > SAMPLED_SHARE) return;
  const keep: Keep = (sets) => trimmer.tries(table, { ...table.cut, keptSets: new Set(sets) });
  keepByHalving(used, Math.min(MOST_SETS_SOUGHT, Math.ceil(paidShare * used.length)), keep, trimmer.isDone);
}
