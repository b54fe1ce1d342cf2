import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { playForeseen } from '../testing/foreseen.ts';
import { OptStack } from './opt-stack.ts';
import { orl, orl32k } from './orl.ts';
import { prl } from './prl.ts';

const HOT = { pc: 0x100 };
const FRESH = { pc: 0x200 };

/** Hits in each of five rounds of 8 hot lines and 12 fresh ones. */
function rounds(cache, set = 0) {
  return tags(1, 5).map((round) => {
    const hits = cache.hits(tags(1, 8), { ...HOT, set });
    cache.hits(tags(100 * round, 12), { ...FRESH, set });
    return hits;
  });
}

describe('rlr', () => {
  it('takes its storage', () => {
    expect([prl, orl, orl32k].map((definition) => new PolicyBench(definition).bits / 8192)).toEqual([20, 84, 31.5]);
    expect(new PolicyBench(orl, { params: { entries: 8192 } }).bits / 8192).toBe(73);
  });

  it('figure 3: evicts the oldest line that is not temporal, and ages the one that it spared', () => {
    const cache = new PolicyBench(orl, { sets: 1, ways: 4 });
    // Ways 0 to 3 come to hold A to D, from the newest to the oldest.
    cache.hits([4, 3, 2, 1]);
    cache.table('temporal bit').set([0, 1, 0, 1]);
    expect(cache.touch(5)).toMatchObject({ evicted: 3, way: 2 });
    expect([...cache.table('LRU depth')]).toEqual([1, 2, 0, 3]);
    expect([...cache.table('temporal bit')]).toEqual([0, 1, 0, 0]);
  });

  it('figure 4: the OPT stack finds A at depth 2 and B at depth 3', () => {
    const stack = new OptStack(6);
    const nextUses = [8, 9, 1000, 900, 1500, 2000, 3000, 15, 17];
    const found = [...'ABcdefgAB'].flatMap((line, time) => {
      const level = stack.find(line);
      const credit = level > 0 ? [`${stack.references[level].pc} at ${level + 1}`] : [];
      stack.push({ line, pc: 'zyxwvutsr'[time], nextUse: nextUses[time] });
      return credit;
    });
    expect(found).toEqual(['z at 2', 'y at 3']);
    expect(stack.references.map(({ line }) => line).join('')).toMatch(/^BAgd..$/);
  });
});

describe('prl', () => {
  const steps = tags(1, 10).flatMap((round) => [
    ...tags(1, 8).map((tag) => ({ tag, ...HOT })),
    ...tags(100 * round, 12).map((tag) => ({ tag, ...FRESH })),
  ]);

  it('marks the pc whose lines OPT finds again, and so keeps them', () => {
    expect([prl, lru].map((definition) => playForeseen(definition, steps).hits)).toEqual([9 * 8, 0]);
  });

  it('marks a pc only above the threshold and within the window', () => {
    const hits = (params) => playForeseen(prl, steps, { params }).hits;
    expect([{ threshold: 89 }, { threshold: 90 }, { window: 0.1 }].map(hits)).toEqual([72, 0, 0]);
  });

  it('gives no credit for a writeback', () => {
    const training = steps.map((step, index) => (index < 20 ? step : { ...step, type: WRITEBACK }));
    expect(playForeseen(prl, steps, { training, params: { threshold: 0 } }).hits).toBe(0);
  });

  it.each([true, false])('is LRU when every pc has the mark %s', (isMarked) => {
    const outcomes = (cache) => tags(0, 500).map((step) => cache.touch(1 + ((step * step + (step >> 2)) % 23)));
    const [ours, theirs] = [prl, lru].map((policy) => new PolicyBench(policy, { profile: { has: () => isMarked } }));
    expect(outcomes(ours)).toEqual(outcomes(theirs));
  });
});

describe('orl', () => {
  it('learns only from hits', () => {
    expect(rounds(new PolicyBench(orl))).toEqual([0, 0, 0, 0, 0]);
    const cache = new PolicyBench(orl);
    cache.hits(tags(1, 8), HOT, 2);
    expect(rounds(cache)).toEqual([8, 8, 8, 8, 8]);
  });

  it('learns nothing from a hit on the newest line, or by a writeback', () => {
    const cache = new PolicyBench(orl);
    cache.hits([1, 2, 2], HOT);
    cache.touch(1, { type: WRITEBACK, pc: 0 });
    expect(cache.table('locality').includes(1)).toBe(false);
  });

  it("on a miss reads a pc's bit before its victim clears it", () => {
    const cache = new PolicyBench(orl, { sets: 1, ways: 2 });
    cache.hits([1, 2, 1], HOT);
    const { way } = cache.touch(3, HOT);
    expect([cache.table('temporal bit')[way], cache.table('locality')[HOT.pc >> 4]]).toEqual([1, 0]);
  });

  it('as orl-32k, learns in sampled sets and applies it in all', () => {
    const cache = new PolicyBench(orl32k);
    cache.hits(tags(1, 8), { ...HOT, set: 1 }, 2);
    expect(rounds(cache, 2)).toEqual([0, 0, 0, 0, 0]);
    cache.hits(tags(1, 8), { ...HOT, set: 0 }, 2);
    expect(rounds(cache, 3)).toEqual([0, 8, 8, 8, 8]);
  });
});
