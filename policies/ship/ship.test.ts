import { WRITEBACK } from 'cachecup/policy';
import { describe, expect, it } from 'vitest';
import { History } from '../../harness/policy/access.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import family from './index.ts';

const bench = (name, options = {}) =>
  new PolicyBench(
    family.find((policy) => policy.name === name),
    options,
  );

/** The counters that have left their starting value. */
const trained = (cache) => [...cache.table('SHCT')].filter((counter) => counter !== 1);

describe('ship', () => {
  it.each([
    ['ship-pc', 74],
    ['ship-mem', 74],
    ['ship-iseq', 74],
    ['ship-pc-r', 72],
    ['ship-pc-s', 15.875],
    ['ship-pc-s-r', 13.875],
    ['ship-mem-s', 15.875],
    ['ship-iseq-s', 15.875],
  ])('%s takes %f KiB', (name, kib) => {
    expect(bench(name).bits / 8192).toBe(kib);
  });

  it.each([
    ['ship-pc', 7],
    ['ship-pc-r', 3],
  ])('%s counts every hit, up to %i', (name, highest) => {
    const cache = bench(name);
    cache.hits([1], {}, 10);
    expect(trained(cache)).toEqual([highest]);
  });

  it('trains only in the sampled sets, and never for filling an invalid way', () => {
    const cache = bench('ship-pc-s');
    cache.hits(tags(1, 40), { set: 1 });
    cache.hits(tags(1, 16), { set: 33 });
    expect(trained(cache)).toEqual([]);
    cache.touch(17, { set: 33 });
    expect(trained(cache)).toEqual([0]);
  });

  it('fills writebacks at 2, and learns nothing from them', () => {
    const cache = bench('ship-pc');
    cache.hits([...tags(1, 32), 32], { type: WRITEBACK, pc: 0 });
    expect(trained(cache)).toEqual([]);
    expect(cache.table('RRPV')[0]).toBe(2);
  });

  // One set, so that tags are line numbers: the hot lines lie in one 16 KiB region and the scan in the next ones.
  it.each([
    ['ship-pc', { pc: 1 }, { pc: 2 }, 8],
    ['ship-pc', {}, {}, 0],
    ['ship-mem', {}, {}, 8],
    ['ship-iseq', { history: 1 << History.PatternShift }, { history: 2 << History.PatternShift }, 8],
    ['ship-iseq', { pc: 1 }, { pc: 2 }, 0],
  ])('%s, with hot lines %j and a scan %j, keeps %i', (name, hot, scan, kept) => {
    const cache = bench(name, { sets: 1 });
    let hits = 0;
    for (let round = 0; round < 4; round++) {
      hits = cache.hits(tags(1, 8), hot);
      // Each pair's second access raises the counter of a signature that the scan shares.
      for (const tag of tags(256 + 64 * round, 64)) {
        cache.touch(tag, scan);
        cache.hits([9, 9], hot);
      }
    }
    expect(hits).toBe(kept);
  });
});
