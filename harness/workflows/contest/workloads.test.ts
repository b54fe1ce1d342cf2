import { expect, it } from 'vitest';
import { contestWorkloads } from './workloads.ts';

const group = (stem, cores = [0, 1, 2, 3]) => cores.map((core) => `${stem}_core${core}.trace.xz`);
const SINGLES = ['a', 'b', 'c', 'd', 'e', 'multicore2'].map((name) => `/t/${name}.trace.xz`);

it('draws the mixes from the seed', () => {
  const mixesOf = (seed) => contestWorkloads(SINGLES, 3, seed).mixes;
  expect(mixesOf(1).map((mix) => new Set(mix).size)).toEqual([4, 4, 4]);
  expect(mixesOf(1)).toEqual(mixesOf(1));
  expect(mixesOf(1)).not.toEqual(mixesOf(2));
});

it('fills four cores from a single trace', () => {
  expect(contestWorkloads(['/t/a.xz'], 10, 1).mixes).toEqual([Array(4).fill('/t/a.xz')]);
});

it('runs a group together, in the order of its cores, and nowhere else', () => {
  const paths = [...group('/t/nutch_phase0', [2, 0, 3, 1]), ...SINGLES, ...group('/u/nutch_phase0')];
  const plain = contestWorkloads(SINGLES, 2, 1);
  expect(contestWorkloads(paths, 2, 1)).toEqual({
    traces: SINGLES,
    mixes: [...plain.mixes, group('/t/nutch_phase0'), group('/u/nutch_phase0')],
    warnings: [],
  });
});

it('puts the traces of groups on the single-core tracks when there are no others', () => {
  expect(contestWorkloads(group('/t/x'), 5, 1)).toMatchObject({ traces: group('/t/x'), mixes: [group('/t/x')] });
});

it('warns of an incomplete group', () => {
  const { traces, warnings } = contestWorkloads(group('/t/x', [0, 1, 3]), 1, 1);
  expect(traces).toHaveLength(3);
  expect(warnings).toEqual([expect.stringMatching(/x_core\*: .* this has 0, 1, 3\./)]);
});
