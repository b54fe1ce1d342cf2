import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { PolicyBench, tags } from '../testing/bench.ts';
import baselines from './index.ts';

const bench = (name, options = {}) =>
  new PolicyBench(
    baselines.find((policy) => policy.name === name),
    options,
  );

const FOLLOWER = 20;

/** The RRPV that a fresh line gets. */
function fillValue(cache, tag, touch) {
  const { way } = cache.touch(tag, touch);
  return cache.table('RRPV')[touch.set * 16 + way];
}

describe('baselines', () => {
  it.each([
    ['lru', 131_072],
    ['fifo', 8192],
    ['random', 0],
    ['nru', 32_768],
    ['plru', 30_720],
    ['srrip', 65_536],
    ['brrip', 65_541],
    ['drrip', 65_551],
    ['ta-drrip', 65_551],
    ['pacman', 65_571],
  ])('%s takes %i bits', (name, bits) => {
    expect(bench(name).bits).toBe(bits);
  });

  it.each([
    ['drrip', 15],
    ['ta-drrip', 4 * 15],
    ['pacman', 4 * 35],
  ])('%s adds %i bits to the RRPVs on four cores', (name, bits) => {
    expect(bench(name, { config: 'config3' }).bits).toBe(4 * 65_536 + bits);
  });

  it.each([
    ['fifo', 1],
    ['lru', 2],
    ['plru', 9],
  ])('after 16 fills and a hit on the first, %s evicts line %i', (name, evicted) => {
    const cache = bench(name);
    cache.hits([...tags(1, 16), 1]);
    expect(cache.touch(17).evicted).toBe(evicted);
  });

  it.each([
    ['lru', 0],
    ['fifo', 0],
    ['srrip', 0],
    ['brrip', 135],
  ])('ten passes over 20 lines give %s %i hits', (name, hits) => {
    expect(bench(name).hits(tags(1, 20), {}, 10)).toBe(hits);
  });

  it.each([
    ['srrip', 8],
    ['lru', 0],
  ])('%s keeps %i of 8 reused lines through a scan', (name, kept) => {
    const cache = bench(name);
    cache.hits([...tags(1, 8), ...tags(1, 8), ...tags(100, 16)]);
    expect(cache.hits(tags(1, 8))).toBe(kept);
  });

  it.each(['fifo', 'random', 'nru', 'plru', 'brrip', 'drrip', 'pacman'])('%s fills invalid ways first', (name) => {
    const cache = bench(name);
    expect(tags(1, 16).map((tag) => cache.touch(tag, { set: 1 }).way)).toEqual(tags(0, 16));
  });

  it('lru fills from the last way, and promotes on a writeback hit', () => {
    const cache = bench('lru');
    expect(tags(1, 16).map((tag) => cache.touch(tag).way)).toEqual(tags(0, 16).reverse());
    cache.touch(1, { type: WRITEBACK });
    expect(cache.touch(17).evicted).toBe(2);
  });

  it('nru clears the bit of a line that is hit', () => {
    const cache = bench('nru');
    cache.hits(tags(1, 16));
    expect(cache.touch(17).way).toBe(0);
    cache.touch(2);
    expect(cache.touch(18).way).toBe(2);
  });

  it('random spreads its victims evenly, in an order that the seed fixes', () => {
    const ways = (seed) => {
      const cache = bench('random', { seed });
      return tags(1, 3200).map((tag) => cache.touch(tag).way);
    };
    const drawn = ways(1);
    for (const way of tags(0, 16))
      expect(Math.abs(drawn.filter((other) => other === way).length - 200)).toBeLessThan(60);
    expect(ways(1)).toEqual(drawn);
    expect(ways(2)).not.toEqual(drawn);
  });
});

describe('drrip', () => {
  it('turns followers to BRRIP after one load miss in an SRRIP leader, and back after one in a BRRIP leader', () => {
    const cache = bench('drrip');
    expect(fillValue(cache, 1, { set: FOLLOWER })).toBe(2);
    expect(fillValue(cache, 1, { set: 0 })).toBe(2);
    expect(fillValue(cache, 2, { set: FOLLOWER })).toBe(3);
    expect(fillValue(cache, 1, { set: 66 })).toBe(3);
    expect(fillValue(cache, 3, { set: FOLLOWER })).toBe(2);
  });

  it('gives writebacks no vote', () => {
    const cache = bench('drrip');
    cache.touch(1, { type: WRITEBACK });
    expect([...cache.table('policy selector')]).toEqual([511]);
  });

  it("as ta-drrip, counts any core's miss against the core whose leader it is", () => {
    const cache = bench('ta-drrip', { config: 'config3' });
    cache.touch(1, { set: 4, core: 0 });
    expect([...cache.table('policy selector')]).toEqual([511, 511, 512, 511]);
    expect(fillValue(cache, 1, { set: FOLLOWER, core: 2 })).toBe(3);
    expect(fillValue(cache, 2, { set: FOLLOWER, core: 1 })).toBe(2);
    // Set 1 leads for BRRIP, but only for core 0.
    expect(fillValue(cache, 1, { set: 1, core: 1 })).toBe(2);
    expect(fillValue(cache, 2, { set: 1, core: 0 })).toBe(3);
  });
});

describe('pacman', () => {
  it('fills prefetches as distant once plain SRRIP has missed', () => {
    const cache = bench('pacman');
    cache.touch(1);
    expect([...cache.table('candidate score')]).toEqual([2, -1, -1]);
    expect(fillValue(cache, 1, { set: FOLLOWER, type: PREFETCH })).toBe(3);
    expect(fillValue(cache, 2, { set: FOLLOWER })).toBe(2);
  });

  it('lets a prefetch neither vote nor promote', () => {
    const cache = bench('pacman');
    cache.hits([1, 1], { type: PREFETCH });
    expect([...cache.table('candidate score')]).toEqual([0, 0, 0]);
    expect(cache.table('RRPV')[0]).toBe(2);
    cache.touch(1);
    expect(cache.table('RRPV')[0]).toBe(0);
  });
});
