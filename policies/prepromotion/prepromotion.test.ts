import { PREFETCH } from 'cachecup/policy';
import { expect, it } from 'vitest';
import { seededRandom } from '../../harness/policy/random.ts';
import { drrip } from '../baselines/drrip.ts';
import { lru } from '../baselines/lru.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { adaptivePrepromoDrrip, prepromoDrrip, prepromoLru } from './prepromotion.ts';

const COUNTERS = 'prefetched lines evicted, and used';
const withoutPrefetcher = (definition) => ({ ...definition, needs: [] });

/** With 64 sets a tag is a page, and a set is a line of it. */
function readPage(bench, page, lines = 64) {
  return tags(0, lines).filter((set) => bench.touch(page, { set }).hit).length;
}

it('adds nothing to its base, or two bits a line and a gate', () => {
  const bits = (definition) => new PolicyBench(definition).bits;
  expect([bits(prepromoLru), bits(prepromoDrrip)]).toEqual([bits(lru), bits(drrip)]);
  // 43 bits of selector, counters and flag, and the 5 of BRRIP's fill counter.
  expect(bits(adaptivePrepromoDrrip)).toBe(16 * 8192 + 43 + 5);
});

it.each([
  [prepromoLru, lru],
  [prepromoDrrip, drrip],
  [adaptivePrepromoDrrip, drrip],
])('without a prefetcher, decides as its base (%#)', (definition, base) => {
  const outcomes = (policy) => {
    const bench = new PolicyBench(policy, { sets: 8, ways: 4 });
    const random = seededRandom(1);
    return tags(0, 2000).map(() => bench.touch(1 + random.below(8), { set: random.below(8), type: random.below(4) }));
  };
  expect(outcomes(withoutPrefetcher(definition))).toEqual(outcomes(base));
});

it('lowers an RRPV by one for each hint, down to 0', () => {
  const bench = new PolicyBench(prepromoDrrip);
  const afterHint = () => {
    bench.built.policy.hint(0, 0);
    return bench.table('RRPV')[0];
  };
  expect(tags(0, 4).map(afterHint)).toEqual([2, 1, 0, 0]);
});

it.each([prepromoLru, prepromoDrrip])('$name saves a hinted line', (definition) => {
  const evictedAfter = (hints) => {
    const bench = new PolicyBench(definition, { ways: 4 });
    const { way } = bench.touch(1);
    bench.hits([2, 3, 4]);
    for (let hint = 0; hint < hints; hint++) bench.built.policy.hint(0, way);
    return bench.touch(5).evicted;
  };
  expect([0, 2].map(evictedAfter)).toEqual([1, 2]);
});

it.each([
  [16_384, 13_108, 0, 1, 0],
  [16_384, 13_107, 0, 0, 0],
  [16_384, 9831, 1, 1, 0],
  [16_384, 9830, 1, 0, 0],
  [16_383, 0, 1, 1, 16_383],
])('of %i lines %i were used: the gate goes from %i to %i', (evicted, used, before, after, left) => {
  const bench = new PolicyBench(adaptivePrepromoDrrip);
  bench.table(COUNTERS).set([evicted, used]);
  bench.table('hints enabled')[0] = before;
  bench.built.policy.streamFired();
  expect([bench.table('hints enabled')[0], ...bench.table(COUNTERS)]).toEqual([after, left, 0]);
});

it('halts both counters when the first is full', () => {
  const bench = new PolicyBench(adaptivePrepromoDrrip, { ways: 1 });
  bench.table(COUNTERS).set([65_534, 0]);
  for (const tag of tags(1, 4)) for (const type of [PREFETCH, 0]) bench.touch(tag, { type });
  expect([...bench.table(COUNTERS)]).toEqual([65_535, 1]);
});

it('stops listening after abandoned streams, and starts again after whole ones', () => {
  const bench = new PolicyBench(adaptivePrepromoDrrip, { sets: 64, ways: 4, params: { interval: 256 } });
  for (const page of tags(1, 40)) readPage(bench, page, 4);
  expect(bench.table('hints enabled')[0]).toBe(0);
  for (const page of tags(100, 40)) readPage(bench, page);
  expect(bench.table('hints enabled')[0]).toBe(1);
});

it.each([prepromoLru, prepromoDrrip, adaptivePrepromoDrrip])(
  "$name guards an LLC stream's lines from a scan",
  (policy) => {
    const streamHits = (hints) => {
      const bench = new PolicyBench(policy, { sets: 64, ways: 4, params: { hints } });
      let hits = 0;
      for (const line of tags(0, 64)) {
        if (bench.touch(1, { set: line }).hit) hits++;
        // Each set ahead of the stream sees a new line at every step.
        for (const set of tags(line + 1, 16)) bench.touch(100 + line, { set: set % 64, type: PREFETCH });
      }
      return hits;
    };
    expect(streamHits(true)).toBeGreaterThan(streamHits(false) + 20);
  },
);
