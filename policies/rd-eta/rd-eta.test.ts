import { describe, expect, test } from 'vitest';
import { MutableAccess } from '../../harness/policy/access.ts';
import { Ledger } from '../../harness/policy/ledger.ts';
import { lru } from '../baselines/lru.ts';
import { hitsByPass, lastRound, uniformTags } from '../parts/testing/rounds.ts';
import { PolicyBench } from '../testing/bench.ts';
import { BucketPredictor, bucketOf } from './predictor.ts';
import { rdEta, rdEtaExact } from './rd-eta.ts';
import { LogCounters } from './timers.ts';

const oneSet = (policy, options = {}) => new PolicyBench(policy, { sets: 1, ...options });

test('the hardware form has 10 bits a line and 104 + 9 an entry; the exact one is unbounded', () => {
  const clockBits = 31;
  expect(new PolicyBench(rdEta).bits).toBe(32_768 * 10 + 512 * 113 + clockBits);
  expect(new PolicyBench(rdEtaExact).bits).toBe(Infinity);
});

test('buckets double in length', () => {
  expect([0, 1, 2, 3, 6, 7].map(bucketOf)).toEqual([0, 1, 1, 2, 2, 3]);
});

test('a pc predicts once three observations agree, and changes its bucket once it has no confidence', () => {
  const ledger = new Ledger();
  const predictor = new BucketPredictor(ledger.storage, 20);
  const access = new MutableAccess();
  const stateOf = (name) => ledger.items.find((item) => item.name === name).state[511];
  let time = 0;
  predictor.observe(access, time);
  const steps = [5, 5, 5, 9, 9, 9].map((bucket) => {
    time += 2 ** bucket;
    return [predictor.observe(access, time), stateOf('predictor bucket confidence'), stateOf('predictor bucket')];
  });
  expect(steps.map(([prediction]) => prediction)).toEqual([0, 0, 5, 0, 0, 0]);
  expect(steps.map(([, confidence]) => confidence)).toEqual([0, 1, 2, 1, 0, 0]);
  expect(steps.map(([, , bucket]) => bucket)).toEqual([5, 5, 5, 5, 5, 9]);
});

test.each([
  [8, 2],
  [9, 1],
])('with bucket %i in its second line, the exact form evicts way %i', (bucket, way) => {
  const bench = oneSet(rdEtaExact, { ways: 3 });
  bench.hits([1, 2, 3]);
  bench.table('demand accesses')[0] = 1000;
  bench.table('timestamp').set([900, 990, 400]);
  bench.table('predicted bucket').set([0, bucket, 7]);
  expect(bench.touch(4).way).toBe(way);
});

test.each([16, 4096])('the counters of %i lines stay within a bucket of the true times', (lines) => {
  const counters = new LogCounters(new Ledger().storage, lines, 20);
  for (let time = 0; time < 77; time++) counters.tick();
  counters.restart(0, 12);
  for (let time = 0; time < 1500; time++) counters.tick();
  expect(Math.abs(counters.decay(0) - bucketOf(1500))).toBeLessThanOrEqual(1);
  expect(Math.abs(counters.eta(0) - bucketOf(6000 - 1500))).toBeLessThanOrEqual(1);
  for (let time = 0; time < 8192; time++) counters.tick();
  expect(counters.eta(0)).toBe(0);
});

describe('on patterns', () => {
  test('with no confident pc, the exact form is LRU', () => {
    const evictions = (policy) => {
      const bench = oneSet(policy);
      return uniformTags(40, 3000).map((tag, index) => bench.touch(tag, { pc: 4 * index }).evicted);
    };
    expect(evictions(rdEtaExact)).toEqual(evictions(lru));
  });

  test.each([rdEta, rdEtaExact])('$name evicts a stream before a loop', (policy) => {
    const rounds = { rounds: 200, hot: 8, fresh: 16 };
    expect(lastRound(oneSet(lru), rounds).hits).toBe(0);
    expect(lastRound(oneSet(policy, { params: { topBucket: 8 } }), rounds).hits).toBe(8);
  });

  test.each([rdEta, rdEtaExact])('$name keeps part of a loop that is too long for LRU', (policy) => {
    const hits = hitsByPass(oneSet(policy), 20, 40).slice(20);
    expect(hits.reduce((sum, count) => sum + count) / hits.length).toBeGreaterThan(4);
  });
});
