import { expect, it } from 'vitest';
import { accuracyOf } from './accuracy.js';

it('compares screening with timed runs, workload by workload', () => {
  // Policy, workload, timed misses in 1000 instructions, speedup, screened MPKI, estimated speedup.
  const results = [
    ['lru', 'a', 100, 1, 100, 1],
    ['one', 'a', 80, 1.1, 88, 1.122],
    ['two', 'a', 85, 1.2, 85, 1.2],
    ['lru', 'b', 10, 1, 10, 1],
    ['one', 'b', 10, 1, 12, 0.99],
  ];
  const runs = results.map(([policy, workload, misses]) => ({
    config: 'config1',
    policy,
    workload,
    instructions: 1000,
    llc: { load: { misses: misses - 1 }, rfo: { misses: 1 } },
  }));
  const scores = {
    runs: [...runs, { ...runs[1], config: 'config5', instructions: 1 }],
    speedups: results.map(([policy, trace, , speedup]) => ({ policy, trace, speedup })),
    mixes: [],
    summary: [{ policy: 'one', geomean: 1.05 }],
  };
  const rows = results.map(([policy, workload, , , demandMpki, estimatedSpeedup]) => ({
    policy,
    workload,
    demandMpki,
    estimatedSpeedup,
  }));
  const screening = { rows, means: [{ policy: 'one', estimatedSpeedup: 1.05 * 1.003 }] };
  expect(accuracyOf({ config: 'config1', scores, screening })).toEqual({
    runs: 3,
    speedup: { median: expect.closeTo(0.01, 6), worst: expect.closeTo(0.02, 6) },
    mean: expect.closeTo(0.003, 6),
    mpki: { median: expect.closeTo(0.1), worst: expect.closeTo(0.2) },
  });
});
