import { expect, test } from 'vitest';
import { seededRandom } from '../../harness/policy/random.ts';
import { randomWay } from './random-way.ts';

test('draws evenly from the ways that qualify', () => {
  const random = seededRandom(1);
  const counts = [0, 0, 0, 0];
  for (let draw = 0; draw < 2000; draw++) counts[randomWay(random, 0, 4, (_set, way) => way % 2 === 1)]++;
  expect(counts.map((count) => Math.round(count / 200))).toEqual([0, 5, 0, 5]);
});

test('gives -1 when none does', () => {
  expect(randomWay(seededRandom(1), 0, 4, () => false)).toBe(-1);
});
