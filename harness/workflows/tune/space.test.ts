import { expect, it } from 'vitest';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { seededRandom } from '../../policy/random.ts';
import { smallTrace } from '../../study/testing/study.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { rungsOf, splitWorkloads } from './programs.ts';
import { Proposer } from './proposer.ts';
import { spaceOf } from './space.ts';

const config = kitConfig('config1');
const file = policyFile({
  definition: `params: { depth: 2, period: 100, fast: false, mode: 'a', free: 7 },
    allowed: { depth: { min: 1, max: 3 }, period: { min: 16, max: 128 }, mode: ['a', 'b'] },`,
});
const valuesOf = ({ dimensions }) => Object.fromEntries(dimensions.map(({ name, values }) => [name, values.join()]));

it('searches what is allowed, a wide range by scale, and starts from the defaults', async () => {
  const space = await spaceOf(file, config);
  expect(valuesOf(space)).toEqual({
    depth: '1,2,3',
    period: '16,24,32,48,64,96,100,128',
    fast: 'false,true',
    mode: 'a,b',
  });
  expect(space.specOf(space.dimensions.map(({ start }) => start))).toBe(file);
});

it('takes a sweep in place of a range, and leaves a set parameter alone', async () => {
  const space = await spaceOf(`${file}:free=9|8,period=20,fast=1,mode=a`, config);
  expect(valuesOf(space)).toEqual({ free: '8,9', depth: '1,2,3' });
  expect(space.specOf([1, 0])).toBe(`${file}:free=9,period=20,fast=1,depth=1`);
});

it('says how to give a policy something to tune', async () => {
  await expect(spaceOf('lru', config)).rejects.toThrow(/nothing to tune.*allowed.*1\.\.8/);
});

it('proposes each point once, until there are no more', async () => {
  const proposer = new Proposer((await spaceOf(file, config)).dimensions, seededRandom(1));
  const points = [];
  for (let point = proposer.next([]); point; point = proposer.next(points.slice(0, 2))) points.push(point);
  expect([points.length, new Set(points.map(String)).size]).toEqual([96, 96]);
});

it("keeps a program's SimPoints, and its mixes, on one side of the split", async () => {
  const names = [...'abcdefgh'].flatMap((program) => [`${program}_s-10B.trace`, `${program}_s-20B.trace`]);
  const folder = scratchFolder(Object.fromEntries(names.map((name) => [name, smallTrace(1)])));
  const random = seededRandom(1);
  const split = await splitWorkloads({ traces: [folder], mixes: 9 }, [4], { share: 0.25, random, warn() {} });
  const programsOf = ({ traces, mixes }) =>
    new Set([...traces, ...mixes.flat()].map((path) => /(\w_s)-/.exec(path)[1]));
  expect([...programsOf(split.heldOut)].sort()).toEqual(split.heldOutPrograms);
  expect([split.heldOutPrograms.length, programsOf(split.tuning).size, split.tuning.traces.length]).toEqual([2, 6, 12]);
  expect(rungsOf(split.tuning, random).map(({ traces, mixes }) => [traces.length, mixes.length])).toEqual([
    [4, 3],
    [12, 9],
  ]);
});
