import { PREFETCH, WRITEBACK } from 'cachecup/policy';
import { expect, it } from 'vitest';
import { tags } from '../testing/bench.ts';
import { playForeseen } from '../testing/foreseen.ts';
import { belady } from './belady.ts';

const [A, B, C] = [1, 2, 3];
const pattern = (steps, count) =>
  playForeseen(belady, steps, { sets: 1, ways: 2, params: { count } })
    .outcomes.map(({ hit }) => (hit ? 'h' : 'm'))
    .join('');

it('keeps 16 lines of a loop of 20, with unbounded storage', () => {
  const { hits, bench } = playForeseen(belady, Array(10).fill(tags(1, 20)).flat());
  expect([hits, bench.bits]).toEqual([144, Infinity]);
});

it('bypasses a load, but not a writeback', () => {
  expect(pattern([A, B, C, A, B], 'all')).toBe('mmmhh');
  expect(pattern([A, B, { tag: C, type: WRITEBACK }, A, B], 'all')).toBe('mmmhm');
});

it('lets a prefetch miss, to save a demand miss', () => {
  const steps = [A, B, C, { tag: B, type: PREFETCH }, A, C];
  expect(pattern(steps, 'all')).toBe('mmmhhm');
  expect(pattern(steps, 'demands')).toBe('mmmmhh');
});

it('spends no room on uses during warm-up', () => {
  const warmup = [A, B, C, B].map((tag) => ({ tag, isWarmup: true }));
  expect(pattern([...warmup, A, C], 'demands')).toBe('mmmmhh');
});
