import { describe, expect, it } from 'vitest';
import { lru } from '../../../../policies/baselines/lru.ts';
import { lrfZero } from '../../../../policies/lrf/lrf.ts';
import { LOAD, TRANSLATION } from '../../../policy/access.ts';
import { definePolicy } from '../../../policy/contract.ts';
import { randomTrace } from '../../../testing/random-trace.ts';
import { listener, under } from '../testing/hosted-policies.ts';
import { machineOf, SMALL_FILE } from '../testing/machines.ts';
import { CODE, DATA, repeat } from '../testing/programs.ts';
import { runRecords } from '../testing/run-traces.ts';

const FILE = {
  ...SMALL_FILE,
  num_cores: 2,
  register_file_size: 300,
  LLC: { sets: 16, ways: 4, mshr_size: 3, prefetcher: 'next_line' },
};
const STREAM = repeat(3000, (line) => ({ pc: CODE, loads: [DATA + 64 * line], stores: [2 * DATA + 64 * line] }));
const MIX = [randomTrace(3, 3000), STREAM];
const sum = (llc, outcome) => llc.byCore.flatMap(Object.values).reduce((total, counts) => total + counts[outcome], 0);

describe('a cachecup policy', () => {
  it('gives every count that the stock module does, if it decides alike', async () => {
    const stock = await runRecords(MIX, { machine: machineOf(FILE), warmup: 500 });
    expect(await runRecords(MIX, { ...under(FILE, lru), warmup: 500 })).toEqual(stock);
    expect(Math.min(stock.llc.prefetches.useful, stock.llc.prefetches.useless)).toBeGreaterThan(0);
    expect(stock.dram[0].writeRowMisses).toBeGreaterThan(0);
  });

  it('is asked for a victim at every install, and sees a page walk as a load with pc 0', async () => {
    const asked = [];
    const types = [];
    const policy = definePolicy({
      name: 'asked',
      build: () => ({ victim: ({ type, pcLow }) => asked.push({ type, pcLow }) % 4, update() {} }),
    });
    const onAccess = ({ type }, hit) => hit || types.push(type);
    const { llc } = await runRecords(MIX, under(FILE, policy, { onAccess }));
    expect(asked.length).toBe(sum(llc, 'installs'));
    const walks = asked.filter((_, index) => types[index] === TRANSLATION);
    expect(walks.length).toBe(llc.byCore[0].TRANSLATION.installs + llc.byCore[1].TRANSLATION.installs);
    expect(new Set(walks.map((walk) => JSON.stringify(walk)))).toEqual(new Set([`{"type":${LOAD},"pcLow":0}`]));
  });

  it('gets branch history only on demand', async () => {
    const loop = repeat(200, (round) => [
      { pc: CODE, loads: [DATA + 64 * round] },
      { pc: CODE + 4, branch: 1, taken: 0 },
      { pc: CODE + 8, branch: 1, taken: 1 },
    ]);
    const historiesSeen = async (withHistory) => {
      const seen = new Set();
      const update = ({ branchHistory }) => void seen.add(branchHistory);
      const policy = definePolicy({ name: 'seer', build: () => ({ victim: () => 0, update }) });
      await runRecords([loop], under(SMALL_FILE, policy, { withHistory }));
      return seen;
    };
    expect(await historiesSeen(true)).toContain(0b0101_0101);
    expect(await historiesSeen(false)).toEqual(new Set([0]));
  });

  it("has the stream prefetcher's lines fetched, and writes back from a side buffer", async () => {
    const hinted = definePolicy({ ...lru, needs: ['prefetch hints'] });
    const { llc } = await runRecords([STREAM], under(SMALL_FILE, hinted));
    expect(llc.byCore[0].PREFETCH.installs).toBeGreaterThan(100);
    expect(llc.prefetches.useful).toBeGreaterThan(100);
    const [dram] = (await runRecords([STREAM], under({ ...SMALL_FILE, LLC: { sets: 32 } }, lrfZero))).dram;
    expect(dram.writeRowHits + dram.writeRowMisses).toBeGreaterThan(1000);
  });
});

describe('a module', () => {
  it('hears of each hit, miss and fill, and is asked for a victim only in a full set', async () => {
    const heard = [];
    let victims = 0;
    const { llc } = await runRecords(
      MIX,
      under(
        FILE,
        listener(heard, () => victims++ % 4),
      ),
    );
    const count = (call) => heard.filter((told) => told.call === call).length;
    expect([count('hit'), count('fill')]).toEqual([sum(llc, 'hits'), sum(llc, 'installs')]);
    // A blocked miss is looked up again in every turn.
    expect(count('miss')).toBeGreaterThan(2 * sum(llc, 'misses'));
    expect(victims).toBe(count('fill') - 16 * 4);
  });

  it.each([
    ['bypasses a WRITE', () => 4, /find_victim of listener bypassed a WRITE/],
    ['returns a way out of range', () => 5, /find_victim of listener chose way 5 .* 0 to 3, or 4 to bypass/],
    ['returns a negative way', () => -1, /find_victim of listener chose way -1/],
  ])('stops the run if it %s', async (_, victim, message) => {
    await expect(runRecords(MIX, under(FILE, listener([], victim)))).rejects.toThrow(message);
  });
});
