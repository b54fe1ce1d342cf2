import { expect, it } from 'vitest';
import { lru } from '../../../policies/baselines/lru.ts';
import { definePolicy } from '../../policy/contract.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { runRecords } from './testing/run-records.ts';

const trace = randomTrace(3, 30_000);

async function runFrom(start) {
  const seen = { cycle: 0, instructions: 0 };
  const policy = definePolicy({
    name: 'clock-watcher',
    build(context) {
      const inner = lru.build(context);
      const update = (access, way, hit) => {
        seen.cycle = context.clock.cycle() - start.cycle;
        seen.instructions = context.clock.instructions(0) - start.instructions;
        inner.update(access, way, hit);
      };
      return { victim: inner.victim, update };
    },
  });
  const changes = { llc: { sets: 16 }, l2: { sets: 16 }, dram: { busCycles: 400 } };
  const result = await runRecords([trace], {
    config: 'config2',
    changes,
    policy,
    start,
    warmup: start.instructions + 2000,
  });
  const [{ start: measuredFrom, ...counts }] = result.cores;
  const warmup = [measuredFrom.cycle - start.cycle, measuredFrom.instructions - start.instructions];
  return { counts, warmup, seen };
}

it.each([
  { cycle: 2 ** 31 - 50_000, instructions: 2 ** 31 - 10_000 },
  { cycle: 2 ** 32 - 50_000, instructions: 2 ** 32 - 1000 },
  { cycle: 2 ** 45, instructions: 2 ** 42 },
])('gives the same result from cycle $cycle and instruction $instructions', async (start) => {
  const fromZero = await runFrom({ cycle: 0, instructions: 0 });
  // Long enough to cross the boundary.
  expect(fromZero.counts.cycles).toBeGreaterThan(2 ** 20);
  expect(await runFrom(start)).toEqual(fromZero);
});

it('counts a run that really lasts more than 2^32 cycles', async () => {
  const chase = Array.from({ length: 160_000 }, (_, step) => ({
    pc: 0x40_0000,
    reads: [1],
    writes: [1],
    loads: [0x1000_0000 + 4096 * step],
  }));
  const changes = {
    core: { pageWalkLatency: 10_000 },
    llc: { latency: 10_000 },
    dram: { rowHitLatency: 10_000, rowMissLatency: 10_000 },
  };
  const cyclesFor = async (instructions) => (await runRecords([chase], { changes, instructions })).cores[0].cycles;
  const [half, whole] = [await cyclesFor(60_000), await cyclesFor(120_000)];
  expect(half).toBeLessThan(2 ** 32);
  expect(whole).toBeGreaterThan(2 ** 32);
  expect(whole / half).toBeCloseTo(2, 3);
});
