import { definePolicy, defineVariant, WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { HOT, hitsByPass, lastRound, uniformTags } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { Countdowns, decode, drivenBy, encode } from './countdowns.ts';
import {
  dfadDynamic,
  dfadDynamic32k,
  dfadDynamicAdaptive,
  dfadDynamicAdaptive32k,
  dfadDynamicBranch,
} from './dynamic.ts';
import { dfadDefault, dfadIdeal, dfadIdealPow2 } from './limits.ts';
import { dfadStatic, dfadStaticAdaptive } from './static.ts';

const STEADY_FORMS = [
  dfadDynamic,
  dfadDynamicBranch,
  dfadDynamic32k,
  dfadDynamicAdaptive32k,
  defineVariant(dfadDynamicAdaptive, { name: 'dfad-dynamic-adaptive:keepIssued=true', params: { keepIssued: true } }),
];

test.each([
  ...[dfadDefault, dfadStatic, dfadStaticAdaptive].map((policy) => [policy, 28]),
  ...[dfadDynamic, dfadDynamicAdaptive, dfadDynamicBranch].map((policy) => [policy, 61.09375]),
  ...[dfadIdeal, dfadIdealPow2].map((policy) => [policy, Infinity]),
  [dfadDynamic32k, 31.09375],
  [dfadDynamicAdaptive32k, 31.84375],
])('%# takes its storage', (policy, kib) => {
  expect(new PolicyBench(policy).bits / 8192).toBe(kib);
});

test("at 1 MB it takes the paper's bytes", () => {
  const bytes = (policy) => new PolicyBench(policy, { sets: 1024 }).bits / 8;
  expect([bytes(dfadStatic), bytes(dfadDynamic)]).toEqual([14_336, 31_840]);
});

test('a distance rounds up to its code', () => {
  expect([0, 1, 2, 3, 4, 15, 16, 127, Infinity].map(encode).map(decode)).toEqual([0, 1, 3, 3, 7, 15, 31, 127, 127]);
});

describe("the paper's figures", () => {
  /** The set after each access, as each line's letter and DFAD. */
  function states(policy, ways, letters, pfads = []) {
    const bench = new PolicyBench(policy, { sets: 1, ways });
    const held = [];
    return [...letters].map((letter, index) => {
      const { way, bypassed } = bench.touch(letter.charCodeAt(0), { pc: pfads[index] });
      if (!bypassed) held[way] = letter;
      return held.map((name, place) => name + bench.table('DFAD')[place]).join('');
    });
  }

  const pfadFromPc = definePolicy({
    name: 'pfad-from-pc',
    build: (context) => drivenBy(new Countdowns(context), (access) => access.pcLow),
  });

  test.each([
    [1, 'a3 b1 b0 b2 b1 b0'],
    [2, 'a3 a2b1 a1b0 a0b2 a2b1 a1b0'],
  ])('figure 3 with %i ways', (ways, expected) => {
    expect(states(pfadFromPc, ways, 'abcbac', [3, 1, 2, 2, 2, 2]).join(' ')).toBe(expected);
  });

  test.each([
    [2, 'a1 a0b1 c1b0 c0d1 a1d0 a0c1 a1c0'],
    [3, 'a2 a1b2 a0b1c2 d2b0c1 d1a2c0 d0a1c2 d0a2c1'],
  ])('figure 15 with %i ways', (ways, expected) => {
    expect(states(dfadDefault, ways, 'abcdaca').join(' ')).toBe(expected);
  });
});

describe('the default distance', () => {
  const traffic = uniformTags(40, 20_000);

  test.each([1, 2])('is LRU with %i ways', (ways) => {
    const evictions = (policy) => {
      const bench = new PolicyBench(policy, { ways });
      return uniformTags(4, 1000).map((tag) => bench.touch(tag).evicted);
    };
    expect(evictions(dfadDefault)).toEqual(evictions(lru));
  });

  test('never bypasses, and is close to LRU with 16', () => {
    const bench = new PolicyBench(dfadDefault);
    const outcomes = traffic.map((tag) => bench.touch(tag));
    expect(outcomes.some(({ bypassed }) => bypassed)).toBe(false);
    const ratio = outcomes.filter(({ hit }) => hit).length / new PolicyBench(lru).hits(traffic);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  });

  test('gets no hits on a loop of 24 lines', () => {
    expect(hitsByPass(new PolicyBench(dfadDefault), 24, 10)).toEqual(new Array(10).fill(0));
  });
});

describe.each(STEADY_FORMS)('$name', (policy) => {
  test.each([24, 48])('keeps 16 lines of a loop of %i', (lines) => {
    expect(hitsByPass(new PolicyBench(policy), lines, 40).at(-1)).toBe(16);
  });

  test('keeps hot lines from an LLC stream', () => {
    expect(lastRound(new PolicyBench(policy), { rounds: 100, hot: 8, fresh: 16 }).hits).toBe(8);
  });

  test('fills a writeback where a load would bypass', () => {
    const bench = new PolicyBench(policy);
    bench.hits(tags(1, 16));
    bench.table('DFAD').fill(5);
    expect([bench.touch(20).bypassed, bench.touch(21, { type: WRITEBACK }).bypassed]).toEqual([true, false]);
  });
});

test.each([24, 48])("the paper's adaptive form wavers on a loop of %i lines, but gets half the hits", (lines) => {
  const hits = hitsByPass(new PolicyBench(dfadDynamicAdaptive), lines, 40).slice(10);
  expect(hits.reduce((sum, count) => sum + count) / hits.length).toBeGreaterThanOrEqual(8);
});

test('only the branch-aware form tells the paths to one pc apart', () => {
  const entriesUsed = (policy) => {
    const bench = new PolicyBench(policy);
    for (const history of [1, 2, 3]) bench.touch(history, { ...HOT, history });
    return bench.table('history tag and valid bit').filter(Boolean).length;
  };
  expect([entriesUsed(dfadDynamic), entriesUsed(dfadDynamicBranch)]).toEqual([1, 3]);
});
