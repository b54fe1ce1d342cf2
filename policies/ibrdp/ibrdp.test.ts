import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { HOT, STREAM } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { ibrdp, ibrdpSc } from './ibrdp.ts';

const OTHER = { pc: 0x40bb04 };

/** What the predictor gives a pc, read from the line that it fills in an empty set. */
function predictionFor(bench, touch) {
  const set = bench.built.sets - 1;
  return bench.table('prediction')[set * bench.built.ways + bench.touch(7777, { ...touch, set }).way];
}

test("it takes the paper's bits at 1 MB, and two more for its slower clock at 2 MiB", () => {
  expect(new PolicyBench(ibrdp, { sets: 1024 }).bits).toBe(123_293);
  expect(new PolicyBench(ibrdp, { params: { scale: false } }).bits).toBe(237_981);
  expect(new PolicyBench(ibrdpSc).bits).toBe(237_983);
  expect(new PolicyBench(ibrdp, { config: 'config3' }).bits / 8192).toBeCloseTo(113.05, 2);
});

describe('the sampler', () => {
  test('gives up on a line after 32 x 4096 accesses', () => {
    const after = (accesses) => {
      const bench = new PolicyBench(ibrdp, { sets: 1024 });
      bench.touch(1, STREAM);
      bench.hits([2], HOT, accesses - 1);
      return predictionFor(bench, STREAM);
    };
    expect([after(131_071), after(131_072)]).toEqual([0, 15]);
  });

  test('trains half the position of a match', () => {
    const bench = new PolicyBench(ibrdp, { sets: 1024 });
    bench.touch(1, STREAM);
    bench.hits([2], HOT, 9 * 4096);
    bench.touch(1, HOT);
    expect(predictionFor(bench, STREAM)).toBe(4);
  });
});

describe('the victim', () => {
  /** The way that a line with this prediction takes in a set of (timestamp, prediction) pairs. */
  function wayTaken(policy, now, ways, prediction, touch = {}) {
    const bench = new PolicyBench(policy, { sets: 1, ways: ways.length, params: { scale: false } });
    bench.hits([1, ...tags(1, ways.length)], HOT);
    bench.table('predictor distance').fill(prediction);
    bench.table('demand accesses')[0] = now << 14;
    bench.table('timestamp').set(ways.map(([stamp]) => stamp));
    bench.table('prediction').set(ways.map(([, predicted]) => predicted));
    return bench.touch(99, { ...HOT, ...touch }).way;
  }

  const WAYS = [
    [3, 2],
    [1, 0],
    [2, 9],
  ];

  test('is the line with the longest time idle or left', () => {
    expect(wayTaken(ibrdp, 3, WAYS, 15)).toBe(2);
  });

  test('is the new line, with selective caching, if it is due later still', () => {
    expect([7, 8, 15].map((prediction) => wayTaken(ibrdpSc, 3, WAYS, prediction))).toEqual([2, 3, 3]);
    expect([PREFETCH, WRITEBACK].map((type) => wayTaken(ibrdpSc, 3, WAYS, 15, { type }))).toEqual([2, 2]);
  });

  test('is found across a wrap of the clock', () => {
    const against = (prediction) => [
      [7, 0],
      [1, prediction],
    ];
    expect([4, 5].map((prediction) => wayTaken(ibrdp, 1, against(prediction), 0))).toEqual([0, 1]);
  });
});

describe('on patterns, in a cache of 256 lines', () => {
  const benchOf = (policy) => new PolicyBench(policy, { sets: 16 });
  const sweep = (bench, lines, touch) =>
    lines.map((line) => bench.touch(1 + (line >> 4), { ...touch, set: line & 15 }));
  const count = (outcomes, key) => outcomes.filter((outcome) => outcome[key]).length;

  test('selective caching bypasses a stream and keeps a loop', () => {
    const bench = benchOf(ibrdpSc);
    const round = (index) => [
      count(sweep(bench, tags(0, 200), HOT), 'hit'),
      count(sweep(bench, tags(1000 + 301 * index, 301), STREAM), 'bypassed'),
    ];
    expect(tags(0, 20).map(round).at(-1)).toEqual([200, 301]);
  });

  const lastPassHits = (policy, lines) => {
    const bench = benchOf(policy);
    return tags(0, 20)
      .map(() => count(sweep(bench, tags(0, lines), OTHER), 'hit'))
      .at(-1);
  };

  test.each([ibrdp, ibrdpSc])('$name keeps part of a loop that is too long for LRU', (policy) => {
    expect(lastPassHits(lru, 600)).toBe(0);
    expect(lastPassHits(policy, 600)).toBeGreaterThan(100);
  });

  test.each([ibrdp, ibrdpSc])('$name has only cold misses on a loop that fits', (policy) => {
    const bench = benchOf(policy);
    expect(
      count(
        sweep(
          bench,
          tags(0, 20).flatMap(() => tags(0, 256)),
          HOT,
        ),
        'hit',
      ),
    ).toBe(19 * 256);
  });
});
