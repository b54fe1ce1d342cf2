import { expect, it } from 'vitest';
import { standingsOf } from './standings.ts';

const summary = [
  { config: 'a', policy: 'lru', verdict: 'verified', geomean: 1 },
  { config: 'a', policy: 'mine', verdict: 'verified', geomean: 2 },
  { config: 'b', policy: 'lru', verdict: 'verified', geomean: 1 },
  { config: 'b', policy: 'mine', verdict: 'over budget', geomean: 8 },
];
const overalls = (failures) => standingsOf({ summary, failures }).map(({ overall }) => overall);

it('takes the geometric mean of the tracks and the worst verdict', () => {
  expect(standingsOf({ summary, failures: [] })[1]).toMatchObject({
    overall: expect.closeTo(4, 12),
    verdict: 'over budget',
  });
});

it('gives no score to a policy with a failed run, and none to any if the baseline has one', () => {
  expect(overalls([{ policy: 'mine' }])).toEqual([1, undefined]);
  expect(overalls([{ policy: 'lru' }])).toEqual([undefined, undefined]);
});
