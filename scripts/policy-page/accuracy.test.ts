import { expect, it } from 'vitest';
import { accuracyOf } from './accuracy.js';

it('compares screening with timed runs, workload by workload', () => {
  // Policy, workload, timed misses in 1000 instructions, speedup, screened MPKI.
  const results = [
    ['lru', 'a', 100, 1, 100],
    ['one', 'a', 80, 1.1, 88],
    ['two', 'a', 85, 1.2, 85],
    ['lru', 'b', 10, 1, 10],
    ['one', 'b', 10, 1, 12],
    ['lru', 'alone', 1, 1, 1],
    ['one', 'alone', 1, 1, 9],
    ['prefetching', 'a', 50, 2, 500],
  ];
  const scores = {
    runs: results.map(([policy, workload, misses]) => ({
      config: workload === 'alone' ? 'config5' : 'config1',
      policy,
      workload,
      instructions: 1000,
      llc: { load: { misses: misses - 1 }, rfo: { misses: 1 } },
    })),
    speedups: results.map(([policy, trace, , speedup]) => ({ policy, trace, speedup })),
  };
  const rows = results.map(([policy, workload, , , demandMpki]) => ({
    policy,
    workload,
    demandMpki,
    needs: policy === 'prefetching' ? ['prefetch hints'] : [],
  }));
  expect(accuracyOf({ config: 'config1', scores, screening: { rows } })).toEqual({
    runs: 3,
    medianError: expect.closeTo(0.1),
    worstError: expect.closeTo(0.2),
    mpkiAgreement: 2 / 3,
    speedupAgreement: 1,
  });
});
