import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { Ledger } from '../../harness/policy/ledger.ts';
import { HOT, hitsByPass, lastRound, STREAM } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';
import { coarseDistancePredictor, depthCode } from './predictors.ts';
import { grdhRdp, grdhRdpSampled, rdLtp, rdLtpRand, rdLtpSampled } from './rd-ltp.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

test.each([
  [rdLtp, 148.75],
  [rdLtpRand, 148.75],
  [grdhRdp, 170.625],
  [rdLtpSampled, 31.156],
  [grdhRdpSampled, 31.25],
])('%# takes its storage', (policy, kib) => {
  expect(new PolicyBench(policy).bits / 8192).toBeCloseTo(kib, 2);
});

test.each([
  [rdLtp, 53.5, 15],
  [grdhRdp, 64, 16],
])("%# takes the paper's storage at 8 ways, once the LRU order is left out", (policy, kib, slots) => {
  expect((new PolicyBench(policy, { ways: 8 }).bits - 2048 * slots * 4) / 8192).toBe(kib);
});

test("a set's history holds its last two distances", () => {
  const bench = new PolicyBench(rdLtp, { ways: 8 });
  const histories = [...'ABACDACBAED'].map((letter) => {
    bench.touch(letter.charCodeAt(0));
    return bench.table('distance history')[0];
  });
  expect(histories.map((history) => history & 7)).toEqual([8, 8, 1, 8, 8, 2, 2, 3, 2, 8, 4].map(depthCode));
  expect([histories[7] >> 3, histories[9] >> 3]).toEqual([2, 2].map(depthCode));
});

test('a line that was evicted early and comes back is found at its true LRU depth', () => {
  const bench = new PolicyBench(rdLtp);
  bench.hits(tags(1, 16));
  bench.table('mark')[13] = 1;
  expect(bench.touch(17).evicted).toBe(14);
  bench.touch(14);
  expect(bench.table('distance history')[0] & 15).toBe(depthCode(3));
});

test('writebacks leave no mark and teach nothing', () => {
  const bench = new PolicyBench(rdLtp);
  bench.hits(tags(1, 100), { type: WRITEBACK }, 2);
  expect(sum(bench.table('last touch counter')) + sum(bench.table('distance history'))).toBe(0);
});

test('coarse marks cut the depths at 16, 24 and 32', () => {
  const predictor = coarseDistancePredictor(new Ledger().storage, 16);
  const markOf = (depth) => {
    predictor.train(1, depth);
    return predictor.mark(1);
  };
  expect([15, 16, 23, 24, 31, 32].map(markOf)).toEqual([0, 1, 1, 2, 2, 3]);
});

describe('on patterns', () => {
  const loopHits = (policy) => sum(hitsByPass(new PolicyBench(policy), 20, 40).slice(20)) / 20;

  test.each(family)('$name keeps much of a loop that is too long for LRU', (policy) => {
    expect(loopHits(policy)).toBeGreaterThan(10);
  });

  test('the most recent marked line is a better victim than a random one', () => {
    expect(loopHits(rdLtp)).toBeGreaterThanOrEqual(loopHits(rdLtpRand));
  });

  test.each(family)('$name is retrained by its shadows when a stream turns into short reuse', (policy) => {
    const bench = new PolicyBench(policy);
    bench.hits(tags(20, 100), STREAM);
    expect(bench.hits(tags(1, 6), STREAM, 1)).toBe(0);
    bench.hits(tags(1, 6), STREAM, 20);
    expect(bench.hits(tags(1, 6), STREAM)).toBe(6);
  });

  test('RDP evicts lines that never return before those that return late', () => {
    const bench = new PolicyBench(grdhRdp);
    lastRound(bench, { rounds: 8, hot: 12, fresh: 10, firstFresh: 20 });
    bench.hits(tags(1, 12), HOT);
    const evicted = tags(100, 10).map((tag) => bench.touch(tag, STREAM).evicted);
    // The first may find no other line of its stream to replace.
    expect(evicted.slice(1).filter((tag) => tag <= 12)).toEqual([]);
  });
});
