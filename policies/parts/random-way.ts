import type { Random } from 'cachecup/policy';

/** Draws one of the set's ways that qualify, each as likely as the next. -1, with no draw, if none does. */
export function randomWay(
  random: Random,
  set: number,
  ways: number,
  qualifies: (set: number, way: number) => boolean,
): number {
  let count = 0;
  for (let way = 0; way < ways; way++) if (qualifies(set, way)) count++;
  if (count === 0) return -1;
  let toSkip = random.below(count);
  let way = 0;
  while (!qualifies(set, way) || toSkip-- > 0) way++;
  return way;
}
