import { type Random, seededRandom } from '../../policy/random.ts';
import type { Mix } from '../experiment.ts';

export interface RandomMixes {
  readonly cores: number;
  readonly count: number;
  readonly seed: number;
}

function binomial(total: number, chosen: number): number {
  let ways = 1;
  for (let step = 1; step <= chosen; step++) ways = (ways * (total - chosen + step)) / step;
  return total < chosen ? 0 : ways;
}

/** `count` different numbers below `limit`, in rising order (Floyd's sampling). */
function choose(random: Random, limit: number, count: number): number[] {
  const chosen = new Set<number>();
  for (let top = limit - count; top < limit; top++) {
    const drawn = random.below(top + 1);
    chosen.add(chosen.has(drawn) ? top : drawn);
  }
  return [...chosen].sort((a, b) => a - b);
}

/**
 * Draws different mixes, or all there are if that is fewer. A trace is used twice in a mix only once every mix of
 * different traces is taken. Raising `count` keeps the earlier mixes, so their stored runs still serve.
 */
export function drawMixes(traces: readonly string[], { cores, count, seed }: RandomMixes): Mix[] {
  const random = seededRandom(seed);
  const mixes = new Map<string, Mix>();
  const drawUpTo = (possible: number, draw: () => number[]): void => {
    while (mixes.size < Math.min(count, possible)) {
      const indices = draw();
      const mix = indices.map((index) => traces[index]);
      mixes.set(indices.join(), mix);
    }
  };
  drawUpTo(binomial(traces.length, cores), () => choose(random, traces.length, cores));
  // Each choice among these positions stands for one mix that may have repeats ("stars and bars").
  const positions = traces.length + cores - 1;
  drawUpTo(binomial(positions, cores), () => choose(random, positions, cores).map((position, core) => position - core));
  return [...mixes.values()];
}
