import { expect, it } from 'vitest';
import { lru } from '../../policies/baselines/lru.ts';
import { benchConfig } from '../../policies/testing/bench.ts';
import { LOAD, PREFETCH, WRITEBACK } from '../policy/access.ts';
import { chargeSideBuffer } from '../policy/side-buffer.ts';
import { buildPolicy } from './build.ts';
import { ManagedCache } from './managed-cache.ts';

/** A cache of one set. */
function cacheOf(definition, ways) {
  const cache = new ManagedCache(buildPolicy(definition, { config: benchConfig({ sets: 1, ways, cores: 2 }) }));
  const serve = (line, type = LOAD, core = 0, canWriteBack = true) => {
    Object.assign(cache.request, { address: line * 64, type, core });
    if (!cache.lookup()) cache.install(canWriteBack);
  };
  return { cache, serve, countsOf: (core) => cache.turnover.countsOf(core) };
}

it('calls a line dead unless something read it, and charges the core that brought it', () => {
  const { cache, serve, countsOf } = cacheOf(lru, 4);
  for (const line of [1, 2, 3]) serve(line);
  expect(cache.occupancy()).toBe(0.75);
  serve(4);
  serve(1, LOAD);
  serve(2, PREFETCH);
  serve(3, WRITEBACK);
  for (const line of [5, 6, 7, 8, 9]) serve(line, LOAD, 1);
  expect(countsOf(0)).toEqual({ bypasses: 0, evictions: 4, deadEvictions: 2 });
  expect(countsOf(1)).toEqual({ bypasses: 0, evictions: 1, deadEvictions: 1 });
});

it('counts bypasses, and no install that had to wait', () => {
  const victim = (access) => (access.type === WRITEBACK ? 0 : 1);
  const { serve, countsOf } = cacheOf({ name: 'shy', build: () => ({ victim, update() {} }) }, 1);
  serve(1, LOAD, 1);
  serve(2, WRITEBACK);
  serve(3, WRITEBACK, 0, false);
  expect([countsOf(0).evictions, countsOf(0).bypasses, countsOf(1).bypasses]).toEqual([0, 0, 1]);
});

it.each([
  [true, { evictions: 2, deadEvictions: 1 }],
  [false, { evictions: 3, deadEvictions: 2 }],
])('follows a line through a side buffer (migrates: %s)', (migrates, expected) => {
  const first = { victim: () => 0, update() {} };
  const build = (context) => ({
    ...first,
    sideBuffer: {
      ...chargeSideBuffer(context, { sets: 1, ways: 1 }),
      ...first,
      migrates: () => migrates,
      migrate() {},
    },
  });
  const { serve, countsOf } = cacheOf({ name: 'aside', needs: ['side buffer'], build }, 1);
  for (const line of [1, 1, 2, 3, 4]) serve(line);
  expect(countsOf(0)).toMatchObject(expected);
});
