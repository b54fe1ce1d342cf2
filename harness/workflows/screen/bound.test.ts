import fc from 'fast-check';
import { expect, it } from 'vitest';
import { belady } from '../../../policies/belady/belady.ts';
import { lrfDyn } from '../../../policies/lrf/lrf.ts';
import { benchConfig, requestFor } from '../../../policies/testing/bench.ts';
import { foresightOf } from '../../../policies/testing/foreseen.ts';
import { buildPolicy } from '../../llc/build.ts';
import { Foresight } from '../../llc/stream/foresight.ts';
import { replay } from '../../llc/stream/replay.ts';
import { UntimedCache } from '../../llc/untimed-cache.ts';
import { allBuiltIns } from '../../loaders/built-in/registry.ts';
import { isDemand, WRITEBACK } from '../../policy/access.ts';

const builtIns = (await allBuiltIns()).map(({ definition }) => definition);
const needing = (need) => builtIns.filter(({ needs }) => needs?.includes(need));
const missesOf = (stream, definition, params) => replay(stream, definition, { params }).demandMisses;

/** Accesses of all types, of which the first few may be warm-up. */
function streams({ tags, sets, length }) {
  const step = fc.record({
    tag: fc.integer({ min: 1, max: tags }),
    set: fc.nat(sets - 1),
    type: fc.nat(WRITEBACK),
    pc: fc.constantFrom(0x404, 0x818, 0xc2c),
  });
  return fc
    .tuple(fc.array(step, { minLength: length / 2, maxLength: length }), fc.nat(length / 3))
    .map(([steps, warmup]) => steps.map((one, index) => ({ ...one, isWarmup: index < warmup })));
}

/** The fewest measured demand misses over every legal sequence of choices, in one set. */
function fewestMisses([step, ...rest], ways, resident = []) {
  if (!step) return 0;
  if (resident.includes(step.tag)) return fewestMisses(rest, ways, resident);
  const fills =
    resident.length < ways ? [[...resident, step.tag]] : resident.map((_, way) => resident.with(way, step.tag));
  const choices = step.type === WRITEBACK ? fills : [...fills, resident];
  const cost = isDemand(step.type) && !step.isWarmup ? 1 : 0;
  return cost + Math.min(...choices.map((lines) => fewestMisses(rest, ways, lines)));
}

it("Belady's misses are the fewest that an exhaustive search finds", () => {
  const property = fc.property(streams({ tags: 4, sets: 1, length: 12 }), fc.constantFrom(1, 2, 3), (steps, ways) => {
    expect(missesOf(foresightOf(steps, { sets: 1, ways }), belady)).toBe(fewestMisses(steps, ways));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it('no policy has fewer demand misses than Belady', () => {
  const bounded = builtIns.filter(
    (policy) => ![...needing('side buffer'), ...needing('prefetch hints')].includes(policy),
  );
  expect(bounded.length).toBeGreaterThan(80);
  const property = fc.property(streams({ tags: 24, sets: 2, length: 600 }), (steps) => {
    const stream = foresightOf(steps, { sets: 64 });
    const bound = missesOf(stream, belady);
    expect(bounded.filter((policy) => missesOf(stream, policy) < bound).map(({ name }) => name)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

it("with a side buffer, none has fewer than Belady with the buffer's lines added", () => {
  expect(needing('side buffer').map(({ name }) => name)).toContain(lrfDyn.name);
  const property = fc.property(streams({ tags: 10, sets: 1, length: 300 }), (steps) => {
    // With 64 sets, all these lines share one set of the cache and one of the buffer.
    const bound = missesOf(foresightOf(steps, { sets: 64, ways: 4 + 2 }), belady);
    for (const policy of needing('side buffer')) {
      expect(missesOf(foresightOf(steps, { sets: 64, ways: 4 }), policy, { bufferWays: 2 })).toBeGreaterThanOrEqual(
        bound,
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it('with its own prefetcher, none has fewer than Belady given the same prefetches', () => {
  const config = benchConfig({ sets: 64, ways: 2 });
  const run = fc.record({
    page: fc.integer({ min: 1, max: 5 }),
    first: fc.nat(20),
    length: fc.integer({ min: 3, max: 40 }),
  });
  const policies = fc.constantFrom(...needing('prefetch hints'));
  const property = fc.property(fc.array(run, { minLength: 10 }), policies, (runs, policy) => {
    const seen = [];
    const onAccess = (request, hit) => seen.push({ ...request, hit });
    const cache = new UntimedCache(buildPolicy(policy, { config }), { onAccess });
    for (const { page, first, length } of runs) {
      for (let set = first; set < first + length; set++) {
        Object.assign(cache.request, requestFor(page, { set }, 64));
        cache.access();
      }
    }
    const misses = seen.filter(({ type, hit }) => isDemand(type) && !hit).length;
    expect(seen.some(({ type }) => !isDemand(type))).toBe(true);
    expect(misses).toBeGreaterThanOrEqual(missesOf(new Foresight(seen, config), belady));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
