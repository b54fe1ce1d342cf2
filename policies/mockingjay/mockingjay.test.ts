import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { describe, expect, test } from 'vitest';
import { MutableAccess } from '../../harness/policy/access.ts';
import { Ledger } from '../../harness/policy/ledger.ts';
import { UNSAMPLED } from '../parts/set-sampling.ts';
import { HOT, hitsByPass, lastRound, STREAM } from '../parts/testing/rounds.ts';
import { PolicyBench, tags } from '../testing/bench.ts';
import { mockingjay } from './mockingjay.ts';
import { DistancePredictor } from './predictor.ts';
import { sampledSets } from './sampler.ts';

const MISS_SIGNATURE = 0x11a;
const UNSAMPLED_SET = { ...HOT, set: 1 };

const predictorFor = (sets, cores) => new DistancePredictor(new Ledger().storage, { sets, cores, clamp: true });
const access = (fields = {}) => Object.assign(new MutableAccess(), { pcLow: HOT.pc, ...fields });
const etrsOfSet1 = (bench) => bench.table('ETR').subarray(16, 32);

test.each([
  ['config1', true, 261_376],
  ['config3', true, 1_045_504],
  ['config1', false, 263_424],
  ['config3', false, 1_053_696],
])('on %s with clamp=%s it takes %i bits', (config, clamp, bits) => {
  expect(new PolicyBench(mockingjay, { config, params: { clamp } }).bits).toBe(bits);
});

test.each([
  [2048, 32, [0, 66, 132, 198]],
  [8192, 128, [0, 64, 129, 193]],
])('of %i sets it samples %i', (sets, count, first) => {
  const sampled = sampledSets(sets);
  expect(sampled.count).toBe(count);
  expect(tags(0, 200).filter((set) => sampled.indexOf(set) !== UNSAMPLED)).toEqual(first);
});

describe('the predictor', () => {
  test('signs hits and prefetches on one core, and the core on four', () => {
    const one = predictorFor(2048, 1);
    const signatures = [false, true].flatMap((hit) => [
      one.signature(access(), hit),
      one.signature(access({ type: PREFETCH }), hit),
    ]);
    expect(signatures).toEqual([MISS_SIGNATURE, 0x1d2, 0x08a, 0x042]);
    const four = predictorFor(8192, 4);
    expect(four.signature(access(), false)).toBe(0x1234);
    expect(four.signature(access({ type: PREFETCH, core: 3 }), false)).toBe(0x104c);
  });

  test('moves one step, and only for an error of 16 or more', () => {
    const predictor = predictorFor(2048, 1);
    const after = (sample) => {
      predictor.observeReuse(7, sample);
      return predictor.distance(7);
    };
    expect([40, 55, 56, 25, 25].map(after)).toEqual([40, 40, 41, 40, 40]);
    predictor.lengthen(7);
    expect(predictor.distance(7)).toBe(41);
  });

  test.each([
    ['config1', true, 41, MISS_SIGNATURE, 82],
    ['config3', true, 41, 0x1234, 61],
    ['config1', true, 100, MISS_SIGNATURE, 127],
    ['config1', false, 100, MISS_SIGNATURE, 200],
  ])('%s, clamp=%s: a prefetch that reuses a line at age %i is penalized', (config, clamp, age, signature, stored) => {
    const bench = new PolicyBench(mockingjay, { config, params: { clamp } });
    bench.touch(1, HOT);
    bench.hits([2], STREAM, age - 1);
    bench.touch(1, { ...STREAM, type: PREFETCH });
    expect(bench.table('predicted distance')[signature]).toBe(stored);
  });
});

describe('a set', () => {
  test.each([
    [7, 0],
    [8, 1],
    [105, 13],
    [106, 15],
  ])('gives distance %i the ETR %i', (distance, etr) => {
    const bench = new PolicyBench(mockingjay);
    bench.table('predicted distance')[MISS_SIGNATURE] = distance;
    bench.touch(1, UNSAMPLED_SET);
    expect(etrsOfSet1(bench)[0]).toBe(etr);
  });

  test.each([
    [47, {}, 2],
    [48, {}, 16],
    [48, { type: WRITEBACK }, 2],
  ])('at ETRs 5, -5, -5, 5 sends a line of distance %i, %o, to way %i', (distance, touch, way) => {
    const bench = new PolicyBench(mockingjay);
    bench.hits(tags(1, 16), UNSAMPLED_SET);
    etrsOfSet1(bench).fill(0).set([5, -5, -5, 5]);
    bench.table('predicted distance')[MISS_SIGNATURE] = distance;
    expect(bench.touch(99, { ...UNSAMPLED_SET, ...touch }).way).toBe(way);
  });

  test('ages on every eighth access', () => {
    const bench = new PolicyBench(mockingjay);
    bench.hits(tags(1, 9), UNSAMPLED_SET);
    expect([...etrsOfSet1(bench).subarray(0, 9)]).toEqual([-1, -1, -1, -1, -1, -1, -1, -1, 0]);
  });
});

describe('on patterns', () => {
  test('a stream first bypasses at its 82nd line', () => {
    const bench = new PolicyBench(mockingjay);
    expect(tags(1, 100).find((tag) => bench.touch(tag, HOT).bypassed)).toBe(82);
  });

  test('it keeps most of a loop of 24 lines', () => {
    const bench = new PolicyBench(mockingjay);
    const hits = hitsByPass(bench, 24, 30).slice(1);
    expect(Math.min(...hits)).toBeGreaterThanOrEqual(14);
    expect(bench.table('predicted distance')[MISS_SIGNATURE]).toBe(24);
  });

  test('it keeps hot lines and bypasses an LLC stream', () => {
    expect(lastRound(new PolicyBench(mockingjay), { rounds: 30, hot: 8, fresh: 24 })).toEqual({
      hits: 8,
      bypasses: 24,
    });
  });

  test('22 short reuses let a bypassed pc in again', () => {
    const bench = new PolicyBench(mockingjay);
    bench.hits(tags(1, 82), HOT);
    const distance = () => bench.table('predicted distance')[MISS_SIGNATURE];
    expect(bench.hits([82], HOT, 22)).toBe(0);
    expect(distance()).toBe(105);
    expect(bench.hits([82], HOT, 100)).toBeGreaterThan(0);
  });
});
