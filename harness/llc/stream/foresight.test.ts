import { expect, it } from 'vitest';
import { lru } from '../../../policies/baselines/lru.ts';
import { foresightOf } from '../../../policies/testing/foreseen.ts';
import { LOAD, RFO } from '../../policy/access.ts';

function collect(training, pick) {
  const seen = [];
  training.forEach((access, future) => void seen.push(pick(access, future)));
  return seen;
}

it("counts distance in the set's own accesses", () => {
  const { training } = foresightOf([1, 2, { tag: 1, set: 1 }, 3, 2, 1]);
  expect(collect(training, (_, future) => future.distance())).toEqual([3, 1, Infinity, Infinity, Infinity, Infinity]);
});

it('tells the type of the next use, and whether it is measured', () => {
  const { training } = foresightOf([{ tag: 1, isWarmup: true }, { tag: 1, isWarmup: true, type: RFO }, 1]);
  const uses = collect(training, (_, future) => [future.nextType(), future.nextIsMeasured()]);
  expect(uses.slice(0, 2)).toEqual([
    [RFO, false],
    [LOAD, true],
  ]);
});

it('keeps every bit of a request, and finds next uses across blocks', () => {
  const steps = Array.from({ length: 70_000 }, (_, index) => ({
    tag: 2 ** 42 - 1 - (index % 40_000),
    offset: index % 64,
    core: index % 64,
    pc: 2 ** 52 + 2 ** 31 + (index % 50_000),
    history: -1 - (index % 3),
  }));
  const foresight = foresightOf(steps, { sets: 1 });
  const seen = collect(foresight.training, ({ line, address, core, pc, history }) =>
    JSON.stringify({ tag: line, offset: address % 64, core, pc: Number(pc), history }),
  );
  expect(seen.findIndex((text, index) => text !== JSON.stringify(steps[index]))).toBe(-1);
  expect(seen).toHaveLength(steps.length);
  const distanceAt = (position) => {
    foresight.seek(position);
    return foresight.future.distance();
  };
  expect([0, 29_999, 30_000, 69_999].map(distanceAt)).toEqual([39_999, 39_999, Infinity, Infinity]);
});

it('replays the training run through another policy', () => {
  const hits = [];
  foresightOf([1, 2, 1, 3, 2], { ways: 2 }).training.replay(lru, {}, (_, hit) => hits.push(hit));
  expect(hits).toEqual([false, false, true, false, false]);
});
