import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { NO_PREDICTION } from './learner.ts';
import { popt, poptInfinite, poptSampled } from './popt.ts';

const L0 = { sets: 1, ways: 8, lineBytes: 32, restampsOnHit: true };
const hitsByPass = (bench, lines, passes) => Array.from({ length: passes }, () => bench.hits(tags(1, lines)));

it("has the paper's size as an L0 cache, and ours on the LLC", () => {
  expect(new PolicyBench(popt, L0).bits / 8).toBe(1856);
  expect(new PolicyBench(popt).bits / 8192).toBe(167.75);
  expect(new PolicyBench(poptInfinite).bits).toBe(Infinity);
  // 64 B less than with a may-train bit for each sampled line: that mark is a value of the countdown.
  expect(new PolicyBench(poptSampled).bits / 8).toBe(32_672 - 64);
  expect(new PolicyBench(poptSampled, { config: 'config3' }).bits).toBeLessThanOrEqual(4 * 262_144);
});

describe("the paper's figures 2 and 3", () => {
  /** Line A's entry in a table, after each of the five loads. */
  const follow = (bench, table) =>
    [
      [1, 30],
      [2, 0],
      [3, 0],
      [4, 0],
      [1, 31],
    ].map(([tag, offset], index) => {
      bench.touch(tag, { offset, pc: 0x100 + 4 * index });
      return bench.table(table)[0];
    });

  it('measures an interval', () => {
    const bench = new PolicyBench(popt, L0);
    expect(follow(bench, 'line accesses since use')).toEqual([0, 1, 2, 3, 0]);
    expect([...bench.table('prediction valid')].flatMap((valid, index) => (valid ? [index] : []))).toEqual([0x11e]);
    expect([bench.table('predicted interval')[0x11e], bench.table('line predictor index')[0]]).toEqual([3, 0x10f]);
  });

  it('counts a prediction down', () => {
    const bench = new PolicyBench(popt, L0);
    bench.table('prediction valid')[0x11e] = 1;
    bench.table('predicted interval')[0x11e] = 3;
    expect(follow(bench, 'countdown to next use')).toEqual([3, 2, 1, 0, NO_PREDICTION]);
  });
});

describe.each([popt, poptInfinite, poptSampled])('$name', (definition) => {
  it.each([9, 10, 11, 12])('keeps 8 lines of a loop of %i', (lines) => {
    expect(hitsByPass(new PolicyBench(definition, L0), lines, 6)).toEqual([0, 0, 8, 8, 8, 8]);
  });

  it('keeps hot lines through a scan', () => {
    const rounds = (bench) =>
      tags(1, 6).map((round) => {
        const hits = bench.hits(tags(1, 6), { pc: 0x100 });
        bench.hits(tags(100 * round, 4), { pc: 0x200 });
        return hits;
      });
    expect(rounds(new PolicyBench(definition, L0)).slice(2)).toEqual([6, 6, 6, 6]);
    expect(rounds(new PolicyBench(lru, L0))).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

it('learns no loop longer than its ways and victim buffer, unless they are unbounded', () => {
  const lastPass = (definition, options, lines) => hitsByPass(new PolicyBench(definition, options), lines, 8).at(-1);
  expect([lastPass(popt, L0, 13), lastPass(poptInfinite, L0, 13)]).toEqual([0, 8]);
  expect([lastPass(popt, {}, 20), lastPass(popt, {}, 21)]).toEqual([16, 0]);
});

it('applies in every set what the sampled sets learnt', () => {
  const bench = new PolicyBench(poptSampled);
  hitsByPass(bench, 20, 3);
  bench.hits(tags(1, 20), { set: 1 });
  expect(bench.hits(tags(1, 20), { set: 1 })).toBe(16);
});

it('lets a writeback take no time and train nothing', () => {
  const bench = new PolicyBench(popt, L0);
  bench.touch(1, { pc: 0x100 });
  bench.hits([2, 1, 2], { type: WRITEBACK, pc: 0 });
  bench.hits([2, 1], { pc: 0x200 });
  expect(bench.table('prediction valid').reduce((sum, valid) => sum + valid)).toBe(1);
  expect(bench.table('predicted interval')[0x100]).toBe(1);
});
