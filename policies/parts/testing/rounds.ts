import { seededRandom } from '../../../harness/policy/random.ts';
import { type PolicyBench, type Touch, tags } from '../../testing/bench.ts';

export const HOT: Touch = { pc: 0x401234 };
export const STREAM: Touch = { pc: 0x40a9c8 };

export interface Round {
  /** Hits among the hot lines. */
  readonly hits: number;
  /** Bypasses among the fresh lines. */
  readonly bypasses: number;
}

export interface RoundsShape {
  readonly rounds: number;
  readonly hot: number;
  readonly fresh: number;
  readonly firstFresh?: number;
  readonly hotTouch?: Touch;
  readonly freshTouch?: Touch;
}

/** Plays rounds of the same hot lines and then lines never seen before, and reports the last round. */
export function lastRound(bench: PolicyBench, shape: RoundsShape): Round {
  const { rounds, hot, fresh, firstFresh = 1000, hotTouch = HOT, freshTouch = STREAM } = shape;
  let last: Round = { hits: 0, bypasses: 0 };
  for (let round = 0; round < rounds; round++) {
    const hits = bench.hits(tags(1, hot), hotTouch);
    const outcomes = tags(firstFresh + round * fresh, fresh).map((tag) => bench.touch(tag, freshTouch));
    last = { hits, bypasses: outcomes.filter(({ bypassed }) => bypassed).length };
  }
  return last;
}

/** The hits of each pass of one pc over a loop of lines. */
export function hitsByPass(bench: PolicyBench, lines: number, passes: number): number[] {
  return Array.from({ length: passes }, () => bench.hits(tags(1, lines), HOT));
}

/** Seeded uniform traffic over the tags 1 to `lines`. */
export function uniformTags(lines: number, length: number, seed = 1): number[] {
  const random = seededRandom(seed);
  return Array.from({ length }, () => 1 + random.below(lines));
}
