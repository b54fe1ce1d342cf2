import { describe, expect, it } from 'vitest';
import { lru } from '../../../policies/baselines/lru.ts';
import { srrip } from '../../../policies/baselines/srrip.ts';
import { definePolicy } from '../../policy/contract.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { filler, runRecords } from './testing/run-records.ts';

const PC = 0x40_0000;
const DATA = 0x1000_0000;
const SMALL = { l1d: { sets: 2 }, l2: { sets: 4 }, llc: { sets: 8 } };
const choosing = (choose) => definePolicy({ name: 'test', build: () => ({ victim: choose, update() {} }) });
const storeEachLine = (count) => Array.from({ length: count }, (_, line) => ({ pc: PC, stores: [DATA + 64 * line] }));

it('turns a deadlock into an error', async () => {
  // The store waits for a load that cannot enter, since loads that wait for the store have filled the LQ.
  const records = [
    { pc: PC, loads: [DATA + 4096], writes: [1] },
    { pc: PC, reads: [1], writes: [1] },
    { pc: PC, loads: [DATA + 8192], reads: [1], writes: [2] },
    { pc: PC, stores: [DATA], reads: [2] },
    ...Array.from({ length: 30 }, () => ({ pc: PC, loads: [DATA, DATA, DATA, DATA] })),
  ];
  await expect(runRecords([[...filler(20), ...records]], { changes: { core: { loadQueue: 8 } } })).rejects.toThrow(
    /core 0 is stuck/,
  );
});

it.each([
  ['a writeback bypass', () => 16, /bypassed a writeback/],
  ['a way out of range', () => 17, /way 17/],
  ['no way at all', () => undefined, /way undefined/],
])('fails the run on %s', async (_, choose, message) => {
  await expect(runRecords([storeEachLine(500)], { changes: SMALL, policy: choosing(choose) })).rejects.toThrow(message);
});

it('counts each time that a trace starts again, down to a trace of one record', async () => {
  for (const length of [1, 1000]) {
    const [{ wraps }] = (await runRecords([filler(length)], { instructions: 5500 })).cores;
    expect(wraps).toBeGreaterThanOrEqual(Math.floor(5500 / length));
    expect(wraps).toBeLessThanOrEqual((5500 + 260) / length);
  }
});

it.each([2, 3, 8])("keeps %i cores out of each other's lines", async (cores) => {
  const owners = new Map();
  let shared = 0;
  const onAccess = ({ address, core }) => {
    const line = Math.floor(address / 64);
    shared += Number((owners.get(line) ?? core) !== core);
    owners.set(line, core);
  };
  await runRecords(Array(cores).fill(storeEachLine(300)), { onAccess });
  expect(new Set(owners.values()).size).toBe(cores);
  expect(shared).toBe(0);
});

describe('holdWarmCores', () => {
  const mix = [filler(2000), randomTrace(1, 8000), randomTrace(2, 8000), randomTrace(3, 8000)];
  const measuredUnder = async (policy, holdWarmCores) => {
    let starts = [];
    const report = (event) => {
      if (event.kind === 'warm') starts = event.cores.map((core) => core.instructions);
    };
    const run = { policy, changes: { ...SMALL, holdWarmCores }, warmup: 3000, instructions: 2000, report };
    const { cores } = await runRecords(mix, run);
    return { starts, lengths: cores.map((core) => core.instructions) };
  };

  it('measures every policy on the same instructions', async () => {
    const expected = { starts: [3001, 3001, 3001, 3001], lengths: [2000, 2000, 2000, 2000] };
    expect(await measuredUnder(lru, true)).toEqual(expected);
    expect(await measuredUnder(srrip, true)).toEqual(expected);
  });

  it('lets a fast core run ahead when off', async () => {
    expect((await measuredUnder(lru, false)).starts[0]).toBeGreaterThan(4000);
  });
});

it('gives requests branch history, memory pattern and loop only on demand', async () => {
  const loop = Array.from({ length: 100 }, (_, round) => [
    { pc: PC, loads: [DATA + 64 * round] },
    { pc: PC + 4, branch: 1, taken: 0 },
    { pc: PC + 8, branch: 1, taken: 1 },
  ]).flat();
  const lastSeen = async (withHistory) => {
    let seen = {};
    const victim = ({ branchHistory, memoryPattern, loop }) => {
      seen = { branchHistory, memoryPattern, inLoop: loop !== 0 };
      return 0;
    };
    await runRecords([loop], { withHistory, policy: choosing(victim), instructions: 200 });
    return seen;
  };
  expect(await lastSeen(true)).toEqual({
    branchHistory: 0b0101_0101,
    memoryPattern: 0b00_100_100_100_100,
    inLoop: true,
  });
  expect(await lastSeen(false)).toEqual({ branchHistory: 0, memoryPattern: 0, inLoop: false });
});
