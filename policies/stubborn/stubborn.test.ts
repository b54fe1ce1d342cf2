import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';

const FOLLOWER = 20;
const LOOP = tags(1, 40);

const bench = (name, params = {}, options = {}) =>
  new PolicyBench(
    family.find((policy) => policy.name === `stubborn-${name}`),
    { params, ...options },
  );

const pins = (cache, set = FOLLOWER) =>
  cache
    .table('pin')
    .slice(16 * set, 16 * set + 16)
    .reduce((sum, pin) => sum + pin);

/** Runs the same accesses in the first leader of each candidate, by turns. */
function lead(cache, lines, passes) {
  for (const tag of Array(passes).fill(lines).flat()) for (const set of tags(0, 4)) cache.touch(tag, { set });
}

function staleThenFitting(cache, set) {
  cache.hits(tags(100, 16), { set });
  return cache.hits(tags(1, 12), { set }, 10);
}

describe('stubborn', () => {
  it.each(family)('$name takes its pins, its base and under 16 bytes more', (definition) => {
    const { name } = definition;
    const kib = name === 'stubborn-dyn-drrip' ? 28 : name.includes('rrip') ? 12 : 20;
    const extra = new PolicyBench(definition).bits - kib * 8192;
    expect(extra).toBeGreaterThan(0);
    expect(extra).toBeLessThan(128);
  });

  it.each([
    ['lru', { quota: 0 }, 0],
    ['lru', {}, 72],
    ['lru', { quota: 15 }, 135],
    ['100', {}, 144],
    ['drrip', {}, 72],
  ])('ten passes over 40 lines give %s %j %i hits', (name, params, hits) => {
    expect(bench(name, params).hits(LOOP, { set: FOLLOWER }, 10)).toBe(hits);
  });

  it('keeps pinned lines through scans', () => {
    const rounds = tags(1, 10).flatMap((round) => [...tags(1, 8), ...tags(1000 * round, 100)]);
    expect([8, 0].map((quota) => bench('lru', { quota }).hits(rounds))).toEqual([72, 0]);
  });

  it('wastes room on stale pins', () => {
    expect([8, 0].map((quota) => staleThenFitting(bench('lru', { quota }), 0))).toEqual([0, 108]);
  });

  it('scales its quota to the ways', () => {
    expect(bench('lru', {}, { ways: 8 }).hits(LOOP, {}, 2)).toBe(4);
  });

  it('pins neither prefetches nor writebacks', () => {
    const cache = bench('lru');
    cache.touch(1, { type: PREFETCH });
    cache.touch(2, { type: WRITEBACK });
    expect(pins(cache, 0)).toBe(0);
  });

  it('bypasses a frozen set, but gives a writeback its last way', () => {
    const cache = bench('100');
    cache.hits(tags(1, 16));
    expect(cache.touch(17).bypassed).toBe(true);
    expect([18, 19].map((tag) => cache.touch(tag, { type: WRITEBACK }).way)).toEqual([15, 15]);
    expect(cache.hits(tags(1, 15))).toBe(15);
  });

  it('clears its pins after each period, counted over all cores', () => {
    const cache = bench('lru', { holdFor: 400 }, { config: 'config3' });
    cache.time = 99;
    cache.hits(LOOP, { set: FOLLOWER });
    expect(pins(cache)).toBe(8);
    cache.time = 100;
    cache.touch(1);
    expect(pins(cache)).toBe(0);
  });
});

describe('stubborn-manual', () => {
  it.each(['manual-lru', 'manual-drrip'])('%s follows its schedule', (name) => {
    const cache = bench(name, { quota: 4, schedule: 'off@0+on@1k+reset@2.5M' });
    const phase = (time, first) => {
      cache.time = time;
      cache.hits(tags(first, 40), { set: FOLLOWER });
      return cache.hits(tags(first, 40), { set: FOLLOWER });
    };
    expect([phase(999, 100), phase(1000, 200), phase(2_499_999, 300), phase(2_500_000, 400)]).toEqual([0, 4, 0, 4]);
  });

  it('explains a bad schedule', () => {
    expect(() => bench('manual-lru', { schedule: 'on@0+stop@5' })).toThrow(/"stop@5" is no schedule command/);
  });
});

describe('stubborn with a duel', () => {
  it.each(['dyn-lru', 'dyn-drrip'])('%s pins once pinning leaders do better, and lets go when they do not', (name) => {
    const cache = bench(name);
    expect(cache.hits(LOOP, { set: FOLLOWER }, 2)).toBe(0);
    lead(cache, LOOP, 2);
    cache.hits(LOOP, { set: FOLLOWER });
    expect(pins(cache)).toBe(8);
    lead(cache, tags(100, 16), 20);
    expect(cache.hits(tags(100, 16), { set: FOLLOWER }, 2)).toBe(16);
  });

  it.each([
    ['brrip-trigger-1', 8],
    ['brrip-trigger-2', 0],
  ])('%s pins in followers under BRRIP only, and has %i pins left after it', (name, left) => {
    const cache = bench(name);
    cache.hits(tags(1, 4), { set: FOLLOWER });
    expect(pins(cache)).toBe(0);
    cache.touch(1, { set: 0 });
    cache.hits(tags(5, 12), { set: FOLLOWER });
    expect([pins(cache, 0), pins(cache)]).toEqual([0, 8]);
    cache.touch(1, { set: 1 });
    expect([pins(cache, 1), pins(cache)]).toEqual([0, left]);
  });

  const HIGH_LOW = ['hl', 'hl-half', 'hl-reset'].flatMap((kind) => [`${kind}-lru`, `${kind}-drrip`]);

  it.each(HIGH_LOW)('%s starts at 8 pins, and after an interval takes 15 for a long loop', (name) => {
    const cache = bench(name);
    lead(cache, LOOP, 10);
    cache.hits(LOOP, { set: FOLLOWER });
    expect(pins(cache)).toBe(8);
    cache.time = 20e6;
    cache.hits(tags(100, 40), { set: FOLLOWER });
    expect(pins(cache)).toBe(15);
  });

  it.each(HIGH_LOW)('%s takes no pins when they go stale', (name) => {
    const cache = bench(name);
    for (const set of tags(0, 4)) staleThenFitting(cache, set);
    cache.time = 20e6;
    expect(staleThenFitting(cache, FOLLOWER)).toBe(108);
  });

  it.each([
    ['hl-lru', 9],
    ['hl-half-lru', 4],
    ['hl-reset-lru', 0],
  ])('%s remembers %i of 9 votes after a decision', (name, votes) => {
    const cache = bench(name);
    cache.hits(tags(1, 9), { set: 0 });
    cache.time = 20e6;
    cache.touch(1, { set: FOLLOWER });
    expect(cache.table('policy selector')[0] - 512).toBe(votes);
  });
});
