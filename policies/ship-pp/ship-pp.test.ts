import { LOAD, PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import ships from '../ship/index.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';

const [shipPp] = family;
// Set 0, where the bench works by default, is a sampled one.
const pc = 0x1234;
const DEMAND = 0x2468;
const PREFETCHED = 0x2469;

function rrpvAfter(cache, tag, touch) {
  const { way } = cache.touch(tag, touch);
  return cache.table('RRPV')[way];
}

describe('ship-pp', () => {
  it("takes the storage of the paper's rows", () => {
    expect(new PolicyBench(shipPp).bits).toBe(163_840);
    expect(new PolicyBench(shipPp, { params: { prefetchBits: false } }).bits).toBe(131_072);
    expect(new PolicyBench(shipPp, { config: 'config4' }).bits / 8192).toBe(74.25);
  });

  it('fills a new pc at 2, and trains on the first hit only', () => {
    const cache = new PolicyBench(shipPp);
    expect(rrpvAfter(cache, 1, { pc })).toBe(2);
    cache.hits([1, 1, 1], { pc });
    expect(cache.table('SHCT')[DEMAND]).toBe(2);
  });

  it('fills at 3 once a line has left unused', () => {
    const cache = new PolicyBench(shipPp);
    cache.touch(1, { pc });
    cache.hits(tags(2, 16), { pc: 0x99 });
    expect(cache.table('SHCT')[DEMAND]).toBe(0);
    expect(rrpvAfter(cache, 1, { pc })).toBe(3);
  });

  it('fills at 0 after six lines were hit', () => {
    const cache = new PolicyBench(shipPp);
    cache.hits(tags(1, 6), { pc }, 2);
    expect(cache.table('SHCT')[DEMAND]).toBe(7);
    expect(rrpvAfter(cache, 7, { pc })).toBe(0);
  });

  it('demotes a prefetched line at its first demand hit only', () => {
    const cache = new PolicyBench(shipPp);
    expect([PREFETCH, PREFETCH, LOAD, LOAD].map((type) => rrpvAfter(cache, 1, { pc, type }))).toEqual([2, 2, 3, 0]);
  });

  it('fills a writeback at 3, and ignores its hits', () => {
    const cache = new PolicyBench(shipPp);
    cache.touch(1, { pc });
    expect([1, 2].map((tag) => rrpvAfter(cache, tag, { pc: 0, type: WRITEBACK }))).toEqual([2, 3]);
    expect(cache.table('SHCT')[DEMAND]).toBe(1);
  });

  it("on four cores trains at every prefetch hit, in the filling core's table", () => {
    const cache = new PolicyBench(shipPp, { config: 'config4' });
    cache.touch(1, { pc, type: PREFETCH, core: 2 });
    cache.hits([1, 1, 1], { pc, type: PREFETCH, core: 1 });
    cache.touch(1, { pc });
    expect([1, 2].map((core) => cache.table('SHCT')[core * 16_384 + PREFETCHED])).toEqual([1, 4]);
  });

  it('on one core trains at about one prefetch hit in twenty', () => {
    const cache = new PolicyBench(shipPp);
    const counters = cache.table('SHCT');
    let trained = 0;
    for (let hit = 0; hit < 4000; hit++) {
      counters[PREFETCHED] = 1;
      cache.touch(1, { pc, type: PREFETCH });
      trained += counters[PREFETCHED] - 1;
    }
    expect(Math.abs(trained - 200)).toBeLessThan(50);
  });

  it.each([false, true])("has the contest entry's two departures as switches (%s)", (isOn) => {
    const cache = new PolicyBench(shipPp, { ways: 1, params: { cautiousPrefetches: isOn, rewardEvictions: isOn } });
    cache.hits([1, 1, 2], { pc });
    expect(cache.table('SHCT')[DEMAND]).toBe(isOn ? 3 : 2);
    cache.table('SHCT')[PREFETCHED] = 7;
    expect(rrpvAfter(cache, 3, { pc, type: PREFETCH })).toBe(isOn ? 1 : 0);
  });

  /** Hits on 8 hot lines in the last of 10 rounds, with `disturb` run on 40 fresh lines in each. */
  function survivors(definition, disturb) {
    const cache = new PolicyBench(definition);
    cache.hits(tags(1, 8), { pc });
    let hits = 0;
    for (let round = 1; round <= 10; round++) {
      hits = cache.hits(tags(1, 8), { pc });
      for (const tag of tags(100 * round, 40)) disturb(cache, tag);
    }
    return hits;
  }

  it('keeps a working set through a scan', () => {
    const scan = (cache, tag) => cache.touch(tag, { pc: 0x99 });
    expect([shipPp, lru].map((policy) => survivors(policy, scan))).toEqual([8, 0]);
  });

  it('keeps a working set through a stream that is prefetched and read once', () => {
    const stream = (cache, tag) => [PREFETCH, LOAD].map((type) => cache.touch(tag, { pc: 0x99, type }));
    expect([shipPp, ships[0]].map((policy) => survivors(policy, stream))).toEqual([8, 0]);
  });

  it('learns that a pc with one hot line and many dead ones is dead, which SHiP does not', () => {
    const lastFill = (definition) => {
      const cache = new PolicyBench(definition);
      for (const tag of tags(2, 100)) cache.hits([1, 1, tag], { pc });
      return rrpvAfter(cache, 500, { pc });
    };
    expect([shipPp, ships[0]].map(lastFill)).toEqual([3, 2]);
  });
});
