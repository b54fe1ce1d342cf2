import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lru } from '../../../policies/baselines/lru.ts';
import { RFO, WRITEBACK } from '../../policy/access.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { machineFaults } from './config/faults.ts';
import { BRANCH_PREDICTORS, PREFETCHERS, SIMULATORS } from './config/machine.ts';
import { mergeFiles } from './config/merge.ts';
import { under } from './testing/hosted-policies.ts';
import { repeat } from './testing/programs.ts';
import { runRecords } from './testing/run-traces.ts';

const between = (min, max) => fc.integer({ min, max });
const frequency = fc.constantFrom(4000, 4000, 4000, 4400, 3000, 1000);
const cache = (more = {}) =>
  fc.record({
    sets: fc.constantFrom(1, 2, 8),
    ways: between(1, 5),
    hit_latency: between(1, 6),
    fill_latency: between(0, 6),
    latency: fc.constant(12),
    max_tag_check: between(1, 3),
    max_fill: between(1, 2),
    mshr_size: between(1, 5),
    rq_size: between(1, 6),
    wq_size: between(1, 4),
    pq_size: between(1, 4),
    frequency,
    ...more,
  });
const prefetching = { prefetcher: fc.constantFrom('no', ...PREFETCHERS), prefetch_as_load: fc.boolean() };
const anyReplacement = { replacement: fc.constantFrom('lru', 'srrip', 'random') };

const files = fc.record({
  simulator: fc.constantFrom(...SIMULATORS),
  num_cores: fc.constantFrom(1, 1, 1, 2, 2, 3),
  frequency,
  branch_predictor: fc.constantFrom(...BRANCH_PREDICTORS),
  register_file_size: between(264, 512),
  ...Object.fromEntries(['rob', 'scheduler'].map((name) => [`${name}_size`, between(1, 200)])),
  ...Object.fromEntries(['lq', 'sq'].map((name) => [`${name}_size`, between(4, 40)])),
  ...Object.fromEntries(['ifetch', 'decode', 'dispatch'].map((name) => [`${name}_buffer_size`, between(1, 40)])),
  ...Object.fromEntries(
    ['fetch', 'decode', 'dispatch', 'execute', 'lq', 'sq', 'retire'].map((name) => [`${name}_width`, between(1, 8)]),
  ),
  ...Object.fromEntries(
    ['decode', 'dispatch', 'schedule', 'execute'].map((name) => [`${name}_latency`, between(0, 4)]),
  ),
  mispredict_penalty: between(0, 10),
  ITLB: cache(anyReplacement),
  DTLB: cache(anyReplacement),
  STLB: cache(anyReplacement),
  L1I: cache({ ...prefetching, ...anyReplacement }),
  L1D: cache({ ...prefetching, virtual_prefetch: fc.boolean() }),
  L2C: cache(prefetching),
  LLC: cache(prefetching),
  PTW: fc.record({ rq_size: between(1, 4), max_read: between(1, 2), max_write: between(1, 2), frequency }),
  physical_memory: fc.record({
    bank_rows: fc.constant(4096),
    channels: fc.constantFrom(1, 2),
    data_rate: fc.constantFrom(1600, 3200, 9600),
    rq_size: between(1, 8),
    wq_size: between(2, 8),
  }),
  virtual_memory: fc.record({ minor_fault_penalty: between(0, 60) }),
});

const STORED_LINES = 100;
const STORED = 0x2000_0000;

/** Random work, stores to lines of their own, more random work, and loads enough to push every line out of the L2C. */
function workload(seed, format) {
  const stores = repeat(STORED_LINES, (line) => ({ pc: 0x50_0000, stores: [STORED + 4096 * (line % 5) + 128 * line] }));
  const flush = repeat(1000, (line) => ({ pc: 0x60_0000, loads: [0x3000_0000 + 64 * line] }));
  const work = randomTrace(seed, 800, format);
  return [...work.slice(0, 400), ...stores, ...work.slice(400), ...flush];
}

function watchForHang() {
  return (event) => {
    if (event.kind === 'stretch') expect(event.instructions, `what core ${event.core} retired`).toBeGreaterThan(0);
  };
}

async function check(file, seed, format) {
  const traces = Array.from({ length: file.num_cores }, (_, core) => workload(seed + core, format));
  // A core that has finished keeps running, so it is given idle work.
  const padded = traces.map((trace) => [...trace, ...repeat(3000, () => ({ pc: 0x60_0000 }))]);
  const heard = [];
  const onAccess = ({ address, core, pcLow, type }) => heard.push({ address, core, pcLow, type });
  const run = { ...under(file, lru, { onAccess }), report: watchForHang() };
  expect(machineFaults(run.machine, mergeFiles([file]))).toEqual([]);
  const { cores } = await runRecords(padded, { ...run, format, warmup: 100, instructions: traces[0].length });
  for (const core of cores) expect(core.cycles).toBeGreaterThan(core.instructions / file.retire_width - 1);
  return heard;
}

it('runs random traces on random machines to the end, and writes back every stored line', async () => {
  let storedLines = 0;
  const formats = fc.constantFrom('standard', 'cloudsuite');
  const property = fc.asyncProperty(files, fc.nat(), formats, async (file, seed, format) => {
    const heard = await check(file, seed, format);
    const linesOf = (calls) => new Set(calls.map(({ address }) => Math.floor(address / 64)));
    const stored = linesOf(heard.filter(({ type, pcLow }) => type === RFO && pcLow === 0x50_0000));
    const writtenBack = linesOf(heard.filter(({ type }) => type === WRITEBACK));
    expect([...stored].filter((line) => !writtenBack.has(line))).toEqual([]);
    storedLines += stored.size;
  });
  await fc.assert(property, { seed: 2025, numRuns: 40, endOnFailure: true });
  expect(storedLines).toBeGreaterThan(40 * STORED_LINES);
});

it('runs ten cores, each with its own clock', async () => {
  const [file] = fc.sample(files, { seed: 1, numRuns: 1 });
  const ooo_cpu = Array.from({ length: 10 }, (_, core) => ({
    frequency: 3000 + 100 * core,
    L2C: { frequency: 2000 + 50 * core },
  }));
  const heard = await check({ ...file, num_cores: 10, ooo_cpu, LLC: { sets: 64 }, physical_memory: {} }, 1, 'standard');
  expect(new Set(heard.map(({ core }) => core)).size).toBe(10);
});
