import { expect, it } from 'vitest';
import { LOAD, PREFETCH } from '../../policy/access.ts';
import { LlcRequest } from '../llc-request.ts';
import { BLOCK_REQUESTS, RequestPacker } from './block.ts';
import { ticksOfStep, Wait, WaitCode } from './waits.ts';

/** Each block's waits. An entry with no `start` has none. */
function pack(entries) {
  const blocks = [];
  const packer = new RequestPacker((block) => blocks.push(block.waits));
  for (const { core = 0, type = LOAD, parent = -1, ...fields } of entries) {
    const wait = 'start' in fields ? Object.assign(new Wait(), fields) : undefined;
    if (wait) wait.parents[0] = parent;
    packer.add(Object.assign(new LlcRequest(), { core, type }), true, 0, 0, wait);
  }
  packer.flush();
  return blocks;
}

const firstLinks = ({ links }) => [...links].filter((_, link) => link % WaitCode.Parents === 0);

it('lists the waits core by core, by start, with a prefetch after the demand that caused it', () => {
  const [waits] = pack([
    {},
    { core: 1, start: 1 },
    { start: 7, type: PREFETCH },
    { start: 2 },
    { start: 7, parent: 3, holdsMshr: true },
  ]);
  expect([...waits.request]).toEqual([3, 4, 2, 1]);
  expect([...waits.step].map((step) => step / WaitCode.TicksPerCycle)).toEqual([2, 5, 0, 1]);
  expect(firstLinks(waits)).toEqual([0, 1 | WaitCode.HoldsMshr, 0, 0]);
});

it('makes up a pause that is too long for one step, beyond 32 bits', () => {
  const start = 2 ** 31 + 12_345;
  const [waits] = pack(Array.from({ length: 100 }, (_, later) => ({ start: start + later })));
  const ticks = [...waits.step].reduce((sum, step) => sum + ticksOfStep(step), 0);
  expect(ticks / WaitCode.TicksPerCycle).toBe(start + 99);
});

it('forgets a parent in the block before', () => {
  const chain = Array.from({ length: BLOCK_REQUESTS + 2 }, (_, number) => ({ start: number, parent: number - 1 }));
  const [first, second] = pack(chain);
  expect(firstLinks(first).at(-1)).toBe(1);
  expect(firstLinks(second)).toEqual([0, 1]);
});
