import { describe, expect, test } from 'vitest';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { CSV_FILES } from '../../report/csv-scores.ts';
import { planRuns } from '../plan/plan.ts';
import { syntheticExperiment, syntheticPolicy, syntheticResult } from '../testing/synthetic.ts';
import { scoreRuns } from './score.ts';
import { bootstrapInterval } from './statistics.ts';

const [a, b] = ['a', 'b'].map((name) => `/t/${name}.trace.xz`);
const single = { configs: [kitConfig('config1')], policies: ['x', 'y'].map(syntheticPolicy), traces: [a, b] };

/** `outcomes` has each run's result by `policy workload`. A run that is not there has failed. */
function score(parts, outcomes) {
  const plan = planRuns(syntheticExperiment(parts));
  const results = new Map();
  const causes = new Map();
  for (const { key, contender, workload } of plan.distinct) {
    const result = outcomes[`${contender.policy} ${workload}`];
    if (result) results.set(key, result);
    else causes.set(key, 'it broke');
  }
  return scoreRuns(plan, results, causes);
}

const lines = (scores, file) => CSV_FILES[file](scores).trimEnd().split('\n');
const means = ({ summary }) => summary.map(({ geomean, workloads }) => [geomean?.toFixed(4), workloads]);

describe('single-core scores', () => {
  const outcomes = {
    'lru a': syntheticResult([4000], 10),
    'lru b': syntheticResult([1000], 0),
    'x a': syntheticResult([1000], 4),
    'x b': syntheticResult([1000], 0),
    'y a': syntheticResult([8000], 15),
    'y b': syntheticResult([2000], 1),
  };

  test('are ratios to LRU, with a geometric mean', () => {
    const scores = score(single, outcomes);
    expect(lines(scores, 'speedup.csv')).toEqual([
      'config,policy,trace,ipc,speedup,demand_mpki,mpki_reduction,verdict',
      'config1,lru,a,0.250000,1.000000,10.000000,0.000000,verified',
      'config1,lru,b,1.000000,1.000000,0.000000,0.000000,verified',
      'config1,x,a,1.000000,4.000000,4.000000,0.600000,verified',
      'config1,x,b,1.000000,1.000000,0.000000,0.000000,verified',
      'config1,y,a,0.125000,0.500000,15.000000,-0.500000,verified',
      'config1,y,b,0.500000,0.500000,1.000000,,verified',
    ]);
    expect(lines(scores, 'summary.csv')[2]).toBe('config1,x,2.000000,1.000000,4.000000,2,0,100,200,verified');
    expect(lines(scores, 'weighted-speedup.csv')).toHaveLength(1);
    expect(CSV_FILES['failures.csv'](scores)).toBeUndefined();
  });

  test('weight CPI, not IPC, and the weights need not add up to 1', () => {
    const { speedups } = score({ ...single, weights: { program: { [a]: 1, [b]: 3 } } }, outcomes);
    expect(speedups.map(({ trace }) => trace)).toEqual(['program', 'program', 'program']);
    expect(speedups[0]).toMatchObject({ ipc: 1 / 1.75, demandMpki: 2.5 });
    expect(speedups[1].speedup).toBeCloseTo(1.75, 12);
  });

  test('give no mean to a policy with a failed run, and leave its rivals theirs', () => {
    const scores = score(single, { ...outcomes, 'y a': undefined });
    expect(means(scores)).toEqual([
      ['1.0000', 2],
      ['2.0000', 2],
      [undefined, 0],
    ]);
    expect(scores.summary[2].failedRuns).toBe(1);
    expect(lines(scores, 'failures.csv')[1]).toBe('config1,y,a,it broke,verified');
  });

  test('drop a workload for all when its baseline failed', () => {
    expect(means(score(single, { ...outcomes, 'lru b': undefined }))).toEqual([
      ['1.0000', 1],
      ['4.0000', 1],
      ['0.5000', 1],
    ]);
  });
});

describe('multi-core scores', () => {
  const mixes = [
    [a, b, a, b],
    [a, a, a, a],
  ];
  const parts = { configs: [kitConfig('config3')], policies: [syntheticPolicy('x')], mixes };
  const outcomes = {
    'lru a': syntheticResult([1000]),
    'lru b': syntheticResult([2000]),
    'lru a+b+a+b': syntheticResult([2000, 4000, 2000, 4000]),
    'x a+b+a+b': syntheticResult([1000, 2000, 2000, 8000]),
    'lru a+a+a+a': syntheticResult([1000, 1000, 1000, 1000]),
    'x a+a+a+a': syntheticResult([2000, 2000, 2000, 2000]),
  };

  test("compare each core with its trace's run alone under LRU", () => {
    const [header, , , row] = lines(score(parts, outcomes), 'weighted-speedup.csv');
    expect(header).toMatch(/^config,mix,policy,weighted_speedup,normalized_weighted_speedup,harmonic_speedup,worst_/);
    expect(row).toBe(
      'config3,a+b+a+b,x,2.750000,1.375000,0.500000,4.000000,' +
        '1.000000,1.000000,0.500000,0.500000,0.500000,1.000000,0.125000,0.500000,verified',
    );
  });

  test('drop a mix for all when one of its alone runs failed', () => {
    expect(means(score(parts, { ...outcomes, 'lru b': undefined }))).toEqual([
      ['1.0000', 1],
      ['0.5000', 1],
    ]);
  });
});

test('a name that a spreadsheet would run stays text', () => {
  const parts = { configs: single.configs, policies: [syntheticPolicy('@x;=1')], traces: ['/t/=A1,"é".trace.xz'] };
  const result = syntheticResult([1000]);
  const scores = score(parts, { 'lru =A1,"é"': result, '@x;=1 =A1,"é"': result });
  expect(lines(scores, 'speedup.csv')[2]).toMatch(/^config1,"'@x;=1","'=A1,""é""",1\.0/);
});

test('the bootstrap interval is repeatable, and as wide as the normal one for a large sample', () => {
  // The logarithms are +-0.1, so the standard error of their mean is 0.005.
  const values = Array.from({ length: 400 }, (_, index) => Math.exp(index % 2 ? 0.1 : -0.1));
  const { low, high } = bootstrapInterval(values);
  expect(Math.log(low) / 0.005).toBeCloseTo(-1.96, 0);
  expect(Math.log(high / low) / 0.05).toBeCloseTo(0.392, 1);
  expect(bootstrapInterval(values)).toEqual({ low, high });
});
