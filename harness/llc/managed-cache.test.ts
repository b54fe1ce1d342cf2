import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lru } from '../../policies/baselines/lru.ts';
import { lrfDyn } from '../../policies/lrf/lrf.ts';
import { benchConfig, tags } from '../../policies/testing/bench.ts';
import { LOAD, WRITEBACK } from '../policy/access.ts';
import { chargeSideBuffer } from '../policy/side-buffer.ts';
import { buildPolicy } from './build.ts';
import { ManagedCache } from './managed-cache.ts';

function cacheOf(definition, options, hooks) {
  return new ManagedCache(buildPolicy(definition, { ...options, config: benchConfig(options) }), hooks);
}

function present(cache, line, type = LOAD) {
  Object.assign(cache.request, { address: line * 64, type });
  return cache;
}

it('tells apart lines that share their low 32 bits, and finds no line 0 in an empty set', () => {
  const cache = cacheOf(lru, { sets: 1, ways: 2 });
  present(cache, 2 ** 32).install(true);
  expect([0, 2 ** 33, 2 ** 32].map((line) => present(cache, line).lookup())).toEqual([false, false, true]);
});

describe('a side buffer', () => {
  /** Sends lines anywhere, writebacks to the buffer included. */
  const erratic = {
    name: 'erratic',
    needs: ['side buffer'],
    build: ({ random, ways, ...context }) => ({
      victim: () => random.below(ways),
      update() {},
      sideBuffer: {
        ...chargeSideBuffer(context, { sets: 2, ways: 2 }),
        victim: () => random.below(3),
        update() {},
        migrates: () => random.chance(0.5),
        migrate() {},
      },
    }),
  };
  const step = fc.record({ tag: fc.integer({ min: 1, max: 24 }), isWrite: fc.boolean(), isBlocked: fc.boolean() });

  it.each([
    [erratic, {}, 1],
    [lrfDyn, { bufferWays: 1, initialCount: 0 }, 64],
  ])('loses no dirty line, and writes back only when it may (%#)', (definition, params, stride) => {
    const property = fc.property(fc.array(step, { minLength: 100, maxLength: 300 }), fc.nat(), (steps, seed) => {
      const dirty = new Set();
      const written = [];
      const cache = cacheOf(
        definition,
        { sets: 4, ways: 2, seed, params },
        { onWriteback: (line) => written.push(line) },
      );
      for (const { tag, isWrite, isBlocked } of steps) {
        const line = tag * stride;
        if (!present(cache, line, isWrite ? WRITEBACK : LOAD).lookup()) {
          expect(dirty.has(line)).toBe(false);
          const isDone = isBlocked && cache.install(false);
          expect(written).toEqual([]);
          expect(isDone || cache.install(true)).toBe(true);
          expect(written.length).toBeLessThanOrEqual(1);
          for (const left of written.splice(0)) expect(dirty.delete(left)).toBe(true);
        }
        if (isWrite) dirty.add(line);
      }
      expect([...dirty].filter((line) => !present(cache, line).lookup())).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('must be declared and paid for', () => {
    const unpaid = {
      ...erratic,
      build(context) {
        const policy = erratic.build(context);
        return { ...policy, sideBuffer: { ...policy.sideBuffer, ways: 64 } };
      },
    };
    for (const definition of [unpaid, { ...erratic, needs: [] }]) {
      expect(() => cacheOf(definition, {})).toThrow('must call `chargeSideBuffer`');
    }
  });
});

describe('the stream prefetcher', () => {
  /** What each demand in one page leads to, with lines counted from the page's start. */
  function follow(demands, resident = []) {
    const page = 5 * 64;
    const hinted = [];
    const hint = (set) => hinted.push(set - page);
    const cache = cacheOf({ needs: ['prefetch hints'], build: (context) => ({ ...lru.build(context), hint }) }, {});
    for (const line of resident) present(cache, page + line).install(true);
    return demands.map((line) => {
      const fetched = present(cache, page + line).observeDemand();
      return { fetched: fetched.map((address) => address / 64 - page), hinted: hinted.splice(0) };
    });
  }
  const idle = { fetched: [], hinted: [] };

  it('hints the resident lines of the next 16, and fetches each of the 16 beyond once', () => {
    expect(follow([0, 1, 2, 3], [2, 3, 18, 19])).toEqual([
      idle,
      idle,
      { fetched: tags(19, 16), hinted: [3, 18] },
      { fetched: [35], hinted: [18, 19] },
    ]);
  });

  it('stays in the page, upwards and downwards', () => {
    expect(follow([43, 44, 45]).at(-1).fetched).toEqual([62, 63]);
    expect(follow([20, 19, 18], [-1, 2]).at(-1)).toEqual({ fetched: [1, 0], hinted: [2] });
  });

  it('ignores demands that turn or leap', () => {
    expect([...follow([5, 6, 4, 7]), ...follow([0, 20, 40])]).toEqual(Array(7).fill(idle));
  });
});
