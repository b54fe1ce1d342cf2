// Rules that an engine can get wrong and still match the short reference cases.
import { expect, it } from 'vitest';
import { PREFETCH, WRITEBACK } from '../../policy/access.ts';
import { listener, under } from './testing/hosted-policies.ts';
import { machineOf, SMALL_FILE } from './testing/machines.ts';
import { CODE, DATA, repeat, scatter } from './testing/programs.ts';
import { runRecords } from './testing/run-traces.ts';

const SP = 6;
const IP = 26;

it("makes a load wait for the first of one instruction's equal stores", async () => {
  const machine = machineOf(SMALL_FILE, { sq_width: 1, execute_latency: 4 });
  const cyclesWith = async (stores) => {
    const chain = repeat(300, () => [
      { pc: CODE, reads: [1], stores },
      { pc: CODE + 4, loads: [DATA], writes: [1] },
    ]);
    return (await runRecords([chain], { machine })).cores[0].cycles;
  };
  const first = await cyclesWith([DATA, DATA + 8]);
  expect(await cyclesWith([DATA, DATA])).toBe(first);
  expect(await cyclesWith([DATA + 8, DATA])).toBeGreaterThan(first + 100);
});

it.each([
  [64, 0],
  [65, 1],
  [70, 6],
])('remembers 64 calls, so that %i nested ones lose %i returns', async (depth, lost) => {
  const entry = (level) => CODE + 16 * level;
  const round = [
    ...repeat(depth, (level) => ({ pc: entry(level), reads: [SP, IP], writes: [SP, IP] })),
    { pc: entry(depth), reads: [SP], writes: [SP, IP] },
    ...repeat(depth - 1, (up) => ({ pc: entry(depth - 1 - up) + 4, reads: [SP], writes: [SP, IP] })),
    { pc: entry(0) + 4, writes: [IP] },
  ];
  const run = { machine: machineOf(SMALL_FILE), warmup: 3 * round.length, instructions: 50 * round.length };
  const [{ branches, mispredictions }] = (await runRecords([repeat(60, () => round)], run)).cores;
  expect((mispredictions.RETURN / branches.RETURN) * depth).toBeCloseTo(lost, 0.5);
});

it('charges an LLC prefetch to the core that the LLC dealt with last', async () => {
  const LLC = { sets: 64, prefetcher: 'ip_stride', hit_latency: 2, max_tag_check: 16, mshr_size: 512 };
  const strided = repeat(2000, (line) => ({ pc: CODE, loads: [DATA + 64 * line] }));
  const scattered = repeat(2000, (step) => ({ pc: CODE + 4 * step, loads: [DATA + 64 * ((step * step) % 4099)] }));
  const heard = [];
  const file = { ...SMALL_FILE, num_cores: 2, L2C: { sets: 4, mshr_size: 32 }, LLC };
  await runRecords([strided, scattered], under(file, listener(heard)));

  const lastCoreIn = new Map();
  for (const [cycle, calls] of groupedByCycle(heard)) {
    const lastMiss = calls.findLast(({ call, type }) => call === 'miss' && type !== WRITEBACK);
    lastCoreIn.set(cycle, (lastMiss ?? calls.at(-1)).core);
  }
  const lastCoreBy = (cycle) => lastCoreIn.get(cycle) ?? lastCoreBy(cycle - 1);
  const prefetches = heard.filter(({ call, isOwnPrefetch }) => isOwnPrefetch && call !== 'fill');
  // It is admitted in the cycle after it is asked for.
  expect(prefetches.map(({ core }) => core)).toEqual(prefetches.map(({ cycle }) => lastCoreBy(cycle - 1 - 2)));
  expect(prefetches.filter(({ core }) => core === 1).length).toBeGreaterThan(20);
});

function groupedByCycle(calls) {
  const groups = new Map();
  for (const call of calls) groups.set(call.cycle, [...(groups.get(call.cycle) ?? []), call]);
  return groups;
}

it("writes the walker's table before the L1D refuses its read", async () => {
  const machine = machineOf({
    L1D: { sets: 2, ways: 2, rq_size: 1, mshr_size: 8 },
    DTLB: { sets: 1, ways: 2 },
    STLB: { sets: 1, ways: 2, mshr_size: 8 },
    L2C: { sets: 16 },
    PTW: { pscl2_set: 1, pscl2_way: 2 },
    branch_predictor: 'bimodal',
    execute_latency: 3,
    physical_memory: { bank_rows: 4096 },
    virtual_memory: { minor_fault_penalty: 20 },
  });
  const { caches } = await runRecords([scatter(1500, 3)], { machine, warmup: 200, instructions: 1000 });
  const { hits, misses } = caches[0].L1D.byCore[0].TRANSLATION;
  // This is the engine's own count, not ChampSim's. Writing the table only once the read is accepted gives 2245.
  expect(hits + misses).toBe(2223);
});

it("keeps the earlier entry's nature when dpc4 merges a fetch with a prefetch", async () => {
  // Three loads start no-fill prefetches, and a fetch of one of those lines follows before the slow LLC's next turn.
  const file = {
    ...SMALL_FILE,
    simulator: 'dpc4',
    ifetch_buffer_size: 1,
    L1D: { mshr_size: 8 },
    L2C: { sets: 64, latency: 2, mshr_size: 6, prefetcher: 'ip_stride', prefetch_as_load: true },
    LLC: { sets: 64, frequency: 20, mshr_size: 512, max_tag_check: 8, prefetcher: 'next_line' },
  };
  const program = repeat(200, (round) => [
    ...repeat(3, (line) => ({ pc: CODE, loads: [DATA + 64 * (8 * round + line)] })),
    ...repeat(12, () => ({ pc: CODE })),
    { pc: DATA + 64 * (8 * round + 4) },
  ]);
  const heard = [];
  const { llc, caches } = await runRecords([program], under(file, listener(heard)));
  const lookups = heard.filter(({ call, isOwnPrefetch }) => call !== 'fill' && !isOwnPrefetch);
  const isFetch = ({ pcLow, virtualLow, type }) => type !== PREFETCH && pcLow === virtualLow;
  const seenByPrefetcher = lookups.filter((lookup) => lookup.type <= PREFETCH && !isFetch(lookup));
  expect(llc.prefetches.requested).toBe(seenByPrefetcher.length);
  const { LOAD } = caches[0].L2C.byCore[0];
  const mergedLoads = LOAD.misses - LOAD.merges - lookups.filter(({ type }) => type === 0).length;
  expect(mergedLoads).toBeGreaterThan(20);
});
