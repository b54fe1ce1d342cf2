import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { lru } from '../baselines/lru.ts';
import { crcHash } from '../parts/hash.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { hawkeye } from './hawkeye.ts';
import { hawkeyeCrc2 } from './hawkeye-crc2.ts';

describe('both Hawkeyes', () => {
  it('take their storage', () => {
    expect(new PolicyBench(hawkeye).bits / 8192).toBeCloseTo(30.33, 2);
    expect(new PolicyBench(hawkeye, { config: 'config3' }).bits / 8192).toBeLessThan(128);
    expect(new PolicyBench(hawkeyeCrc2).bits).toBe(236_832);
    expect(new PolicyBench(hawkeyeCrc2, { config: 'config3' }).bits).toBe(995_840);
  });

  it.each([
    ['hawkeye', hawkeye, 8],
    ['hawkeye-crc2', hawkeyeCrc2, 8],
    ['lru', lru, 0],
  ])('under a scan by another pc, %s keeps its share of 8 hot lines', (_name, definition, kept) => {
    const cache = new PolicyBench(definition);
    for (let round = 1; round <= 10; round++) {
      cache.hits(tags(1, 8), { pc: 0x10 });
      cache.hits(tags(100 * round, 40), { pc: 0x20 });
    }
    expect(cache.hits(tags(1, 8), { pc: 0x10 })).toBe(kept);
  });

  it.each([hawkeye, hawkeyeCrc2])('$name ages friendly lines until one reaches 6', (definition) => {
    const cache = new PolicyBench(definition);
    cache.hits(tags(1, 16), { set: 1 });
    expect([...cache.table('RRPV').slice(16, 32)]).toEqual([6, 5, 4, 3, 2, 1, ...Array(10).fill(0)]);
    expect(cache.touch(17, { set: 1, type: WRITEBACK }).way).toBe(0);
    expect(cache.table('RRPV')[16]).toBe(6);
  });
});

describe('hawkeye', () => {
  const counter = (cache, pc) => cache.table('predictor')[crcHash(pc, 0) % 8192];

  it('credits the pc that began an interval, and blames it when the interval is too long', () => {
    const cache = new PolicyBench(hawkeye);
    cache.touch(1, { pc: 0x10 });
    cache.touch(1, { pc: 0x20, type: PREFETCH });
    cache.hits([2], { pc: 0x30 }, 128);
    cache.touch(1, { pc: 0x30 });
    expect([counter(cache, 0x10), counter(cache, 0x20)]).toEqual([5, 3]);
  });

  it('blames the pc of a friendly line that it has to evict', () => {
    const cache = new PolicyBench(hawkeye);
    cache.touch(1, { pc: 0x10 });
    cache.hits(tags(2, 16), { pc: 0x20 });
    expect([counter(cache, 0x10), counter(cache, 0x20)]).toEqual([3, 4]);
  });

  it('tells neighbouring lines apart in a cache so small that every set is sampled', () => {
    const cache = new PolicyBench(hawkeye, { sets: 4 });
    for (const set of tags(0, 4)) cache.touch(2, { set, pc: 0x10 });
    expect(counter(cache, 0x10)).toBe(4);
  });
});

describe('hawkeye-crc2', () => {
  const demandCounter = (cache, pc) => cache.table('predictors')[crcHash(pc, 0) % 2048];
  const prefetchCounter = (cache, pc) => cache.table('predictors')[2048 + (crcHash(pc, 0) % 2048)];

  it.each([
    ['config1', [0, 66, 132, 198]],
    ['config3', [0, 264, 528, 792]],
  ])('on %s samples the sets %j and so on', (config, expected) => {
    const cache = new PolicyBench(hawkeyeCrc2, { config });
    const ticks = () => cache.table('OPTgen clock').reduce((sum, time) => sum + time);
    const sampled = tags(0, expected[3] + 1).filter((set) => {
      const before = ticks();
      cache.touch(1, { set });
      return ticks() > before;
    });
    expect(sampled).toEqual(expected);
  });

  it.each([
    [0, 17],
    [3, 17],
    [4, 16],
  ])('with %i accesses between a load and the next prefetch, leaves its counter at %i', (between, expected) => {
    const cache = new PolicyBench(hawkeyeCrc2);
    cache.touch(1, { pc: 0x10, type: PREFETCH });
    cache.touch(1, { pc: 0x20 });
    cache.hits(tags(2, between));
    cache.touch(1, { pc: 0x10, type: PREFETCH });
    expect([prefetchCounter(cache, 0x10), demandCounter(cache, 0x20)]).toEqual([17, expected]);
  });

  it.each([
    [PREFETCH, [15, 16]],
    [WRITEBACK, [16, 15]],
  ])('after a hit of type %i on a prefetched line, its eviction leaves the predictors at %j', (type, expected) => {
    const cache = new PolicyBench(hawkeyeCrc2, { ways: 8 });
    cache.touch(1, { pc: 0x10, type: PREFETCH });
    cache.hits(tags(2, 6));
    cache.touch(1, { pc: 0x10, type });
    cache.table('RRPV').fill(0, 1, 8);
    cache.table('RRPV')[0] = 6;
    expect(cache.touch(100).evicted).toBe(1);
    expect([prefetchCounter(cache, 0x10), demandCounter(cache, 0x10)]).toEqual(expected);
  });
});
