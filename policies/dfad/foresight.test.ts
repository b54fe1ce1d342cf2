import { describe, expect, test } from 'vitest';
import { HOT, STREAM, uniformTags } from '../parts/testing/rounds.ts';
import { tags } from '../testing/bench.ts';
import { foresightOf, playForeseen } from '../testing/foreseen.ts';
import { dfadDefault, dfadIdeal, dfadIdealPow2 } from './limits.ts';
import { dfadStatic, dfadStaticAdaptive } from './static.ts';

const ONE_SET = { sets: 1 };

/** The hits of Belady's MIN with bypass, by the book. */
function optimalHits(sequence, ways) {
  let held = [];
  let hits = 0;
  for (const [index, tag] of sequence.entries()) {
    const nextUse = (line) => sequence.indexOf(line, index + 1) >>> 0;
    if (held.includes(tag)) hits++;
    else held = [...held, tag].sort((a, b) => nextUse(a) - nextUse(b)).slice(0, ways);
  }
  return hits;
}

describe('with true distances', () => {
  test.each([1, 2, 5, 16])("it has the hits of Belady's MIN with %i ways", (ways) => {
    const sequence = uniformTags(3 * ways, 1000, ways);
    expect(playForeseen(dfadIdeal, sequence, { ...ONE_SET, ways }).hits).toBe(optimalHits(sequence, ways));
  });

  test('rounding them up keeps most of the gain', () => {
    const [ideal, rounded, plain] = [dfadIdeal, dfadIdealPow2, dfadDefault].map(
      (policy) => playForeseen(policy, uniformTags(48, 5000), ONE_SET).hits,
    );
    expect(rounded).toBeLessThan(ideal);
    expect(rounded - plain).toBeGreaterThan(0.8 * (ideal - plain));
  });
});

describe('with a profile', () => {
  const hotAndStream = (firstFresh) =>
    tags(0, 50).flatMap((round) => [
      ...tags(1, 8).map((tag) => ({ tag, ...HOT })),
      ...tags(firstFresh + 16 * round, 16).map((tag) => ({ tag, ...STREAM })),
    ]);

  test("a hint is the median of its instruction's distances, rounded up", () => {
    const hints = dfadStatic.profile(foresightOf(hotAndStream(100), ONE_SET).training, dfadStatic.params);
    expect(Object.fromEntries(hints)).toEqual({ [HOT.pc]: 31, [STREAM.pc]: 127 });
  });

  test.each([dfadStatic, dfadStaticAdaptive])('$name keeps hot lines from a stream in another run', (policy) => {
    const { outcomes } = playForeseen(policy, hotAndStream(100), { ...ONE_SET, training: hotAndStream(5000) });
    expect(outcomes.slice(-24).filter(({ hit }) => hit)).toHaveLength(8);
  });

  test('the adaptive form drops a hint that decides worse than the default', () => {
    // Two lines in three are never used again, so the median says "never" and the third is lost too.
    const steps = tags(1, 600).flatMap((tag) => (tag % 3 === 0 ? [tag, tag - 1] : [tag]));
    const [plain, adaptive] = [dfadStatic, dfadStaticAdaptive].map(
      (policy) => playForeseen(policy, steps, ONE_SET).hits,
    );
    expect(plain).toBeLessThan(100);
    expect(adaptive).toBe(200);
  });
});
