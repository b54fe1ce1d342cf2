import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';

const bench = (name, options = {}) =>
  new PolicyBench(
    [...family, lru].find((policy) => policy.name === name),
    options,
  );

const FOLLOWER = 9;

/** Runs each pass in the first group's leaders and then in a follower, and gives the follower's hits. */
function groupHits(cache, lines, passes) {
  let hits = 0;
  for (let pass = 0; pass < passes; pass++) {
    for (const set of [0, 1]) cache.hits(lines, { set });
    hits += cache.hits(lines, { set: FOLLOWER });
  }
  return hits;
}

describe('dip', () => {
  it.each([
    ['lip', 16],
    ['bip', 16],
    ['dip', 16.08],
    ['dip-same-set', 21.33],
  ])('%s takes %f KiB', (name, kib) => {
    expect(bench(name).bits / 8192).toBeCloseTo(kib, 2);
  });

  it('lip keeps 15 lines of a 20-line loop', () => {
    expect(bench('lip').hits(tags(1, 20), {}, 4)).toBe(3 * 15);
  });

  it('bip takes in a new working set, which lip never does', () => {
    const lastPass = (name) => {
      const cache = bench(name);
      cache.hits(tags(1, 16));
      cache.hits(tags(100, 8), {}, 100);
      return cache.hits(tags(100, 8));
    };
    expect(['lip', 'bip'].map(lastPass)).toEqual([0, 8]);
  });

  it.each(['dip', 'dip-same-set'])('%s beats LRU on a thrashing loop, and equals it when the data fits', (name) => {
    expect(groupHits(bench(name), tags(1, 20), 100)).toBeGreaterThan(1300);
    expect(groupHits(bench('lru'), tags(1, 20), 100)).toBe(0);
    const fitting = (cache) => tags(1, 5).map((phase) => groupHits(cache, tags(100 * phase, 12), 10));
    expect(fitting(bench(name))).toEqual(fitting(bench('lru')));
  });

  it('takes 512 leader misses to turn after a long phase', () => {
    const cache = bench('dip');
    const fillDepth = (tag) => {
      const { way } = cache.touch(tag, { set: FOLLOWER });
      return cache.table('LRU depth')[FOLLOWER * 16 + way];
    };
    cache.hits(tags(1, 2000), { set: 0 });
    cache.hits(tags(1, 511), { set: 1 });
    // This is the 512th fill under BIP, the one in 32 that enters as the newest.
    fillDepth(3);
    expect(fillDepth(1)).toBe(15);
    cache.touch(512, { set: 1 });
    expect(fillDepth(2)).toBe(0);
  });

  it('is misled by cold misses in the LRU leader, unless both sides run on the same set', () => {
    const selector = (name) => {
      const cache = bench(name);
      cache.hits(tags(1, 100), { set: 0 });
      return cache.table('policy selector')[0];
    };
    expect(['dip', 'dip-same-set'].map(selector)).toEqual([412, 512]);
  });

  it('has a counter for each group, or as many as asked', () => {
    const selectors = (params) => {
      const cache = bench('dip', { sets: 64, params });
      cache.touch(1, { set: 33 });
      return [...cache.table('policy selector')];
    };
    expect([{}, { counters: 1 }].map(selectors)).toEqual([[512, 511], [511]]);
  });
});
