import fc from 'fast-check';
import { expect, it } from 'vitest';
import { lru } from '../../../policies/baselines/lru.ts';
import { WRITEBACK } from '../../policy/access.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { extendConfig, kitConfig } from './config/kit-configs.ts';
import { sizeFaults } from './config/sizes.ts';
import { runRecords } from './testing/run-records.ts';

const between = (min, max) => fc.integer({ min, max });
const queues = { writeQueue: between(1, 6), prefetchQueue: between(1, 6) };
const cache = (more = {}) =>
  fc.record({
    sets: fc.constantFrom(1, 2, 8),
    ways: between(1, 5),
    latency: between(0, 12),
    readsPerCycle: between(1, 3),
    readQueue: between(1, 8),
    mshrs: between(1, 5),
    ...more,
  });
const roomy = { readQueue: between(10, 16) };

const machines = fc.record({
  cores: between(1, 3),
  core: fc.record({
    rob: between(4, 200),
    // Room for every load of the window: a smaller LQ can deadlock, as the kit's can.
    loadQueue: between(160, 200),
    dispatchWindow: between(1, 40),
    storeQueue: between(4, 20),
    fetchWidth: between(1, 8),
    executeWidth: between(1, 8),
    loadWidth: between(1, 3),
    retireWidth: between(1, 8),
    dispatchLatency: between(0, 8),
    executeLatency: between(0, 4),
    pageWalkLatency: between(0, 60),
  }),
  itlb: cache(),
  dtlb: cache(),
  stlb: cache(roomy),
  l1i: cache(),
  l1d: cache({ ...queues, writeQueue: between(4, 8) }),
  l2: cache({ ...queues, ...roomy }),
  llc: cache({ ...queues, ...roomy }),
  prefetchers: fc.record({ l1d: fc.constantFrom('none', 'next-line'), l2: fc.constantFrom('none', 'ip-stride') }),
  dram: fc.record({
    readQueue: between(5, 8),
    writeQueue: between(4, 6),
    writeHighWatermark: between(2, 4),
    writeLowWatermark: between(1, 2),
    busCycles: between(1, 60),
  }),
  holdWarmCores: fc.boolean(),
});

const STORED_LINES = 150;
const STORED_PC = 0x50_0000;

/** Random work, stores to lines of their own, more random work, and loads enough to push every line out of the L2. */
function workload(seed, format) {
  const stores = Array.from({ length: STORED_LINES }, (_, line) => ({
    pc: STORED_PC,
    stores: [0x2000_0000 + 64 * line],
  }));
  const flush = Array.from({ length: 1200 }, (_, line) => ({ pc: 0x60_0000, loads: [0x3000_0000 + 64 * line] }));
  const work = randomTrace(seed, 1200, format);
  return [...work.slice(0, 600), ...stores, ...work.slice(600), ...flush];
}

it('runs random traces on random machines to the end, and writes back every stored line', async () => {
  const property = fc.asyncProperty(
    machines,
    fc.nat(),
    fc.constantFrom('standard', 'cloudsuite'),
    async (changes, seed, format) => {
      expect(sizeFaults(extendConfig(kitConfig('config1'), changes))).toEqual([]);
      const traces = Array.from({ length: changes.cores }, (_, core) => workload(seed + core, format));
      const [stored, writtenBack] = [new Set(), new Set()];
      const onAccess = ({ address, pcLow, type }) => {
        if (type === WRITEBACK) writtenBack.add(address);
        else if (pcLow === STORED_PC && type === 1) stored.add(address);
      };
      const { cores } = await runRecords(traces, {
        changes,
        format,
        onAccess,
        warmup: 100,
        instructions: traces[0].length - 400,
      });
      for (const core of cores) expect(core.cycles).toBeGreaterThan(core.instructions / changes.core.retireWidth - 1);
      expect(stored.size).toBe(STORED_LINES * changes.cores);
      expect([...stored].filter((address) => !writtenBack.has(address))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 2017, numRuns: 40, endOnFailure: true });
});

/** All that the policy and the host can see of a run, the clock and every core's count included. */
async function witness(traces, run) {
  const seen = [];
  let note = (..._facts) => 0;
  const policy = {
    ...lru,
    build(context) {
      const { clock } = context;
      note = (...facts) =>
        seen.push([...facts, clock.cycle(), traces.map((_, core) => clock.instructions(core))].join());
      return lru.build(context);
    },
  };
  const result = await runRecords(traces, {
    ...run,
    policy,
    onAccess: ({ address, core, type }, hit) => note(address, core, type, hit),
    report: ({ kind, core }) => kind === 'interval' || note(kind, core),
  });
  return { result, seen };
}

it('shows nobody that a core runs ahead', async () => {
  const property = fc.asyncProperty(machines, fc.nat(), async (machine, seed) => {
    const traces = Array.from({ length: machine.cores }, (_, core) =>
      workload(seed + core, 'standard').slice(300 * core),
    );
    const run = { changes: { ...machine, holdWarmCores: false }, warmup: 100, instructions: 3000 };
    // A core that is always about to reach a milestone keeps in step.
    expect(await witness(traces, run)).toEqual(await witness(traces, { ...run, interval: 1 }));
  });
  await fc.assert(property, { seed: 2017, numRuns: 15, endOnFailure: true });
});
