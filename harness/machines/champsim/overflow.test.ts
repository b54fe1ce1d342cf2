import { expect, it } from 'vitest';
import { digestOf } from '../../base/hash.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { listener, under } from './testing/hosted-policies.ts';
import { machineOf, SMALL_FILE } from './testing/machines.ts';
import { chase } from './testing/programs.ts';
import { runRecords } from './testing/run-traces.ts';

const MIX = [randomTrace(3, 3000), randomTrace(4, 3000)];
const CLOCKS = { L2C: { sets: 4, frequency: 2000 }, LLC: { sets: 16, mshr_size: 32, frequency: 4000 } };
const FILE = { ...SMALL_FILE, ...CLOCKS, num_cores: 2, register_file_size: 300 };
/** After this many ticks every clock is level again, and every cache is back at its first channel. */
const ROUND = 60;
const justBelow = (tick) => Math.floor((tick - 5000) / ROUND) * ROUND;

async function runFrom(start) {
  const heard = [];
  const result = await runRecords(MIX, { ...under(FILE, listener(heard)), start, warmup: 200, instructions: 2500 });
  // Walks and prefetches have id 0, wherever the run starts.
  const calls = heard.map(({ cycle, id }) => [cycle - start.cycles, id && id - start.instructions]);
  return { result, calls: digestOf(calls) };
}

it.each([
  { cycles: justBelow(2 ** 31), instructions: 2 ** 31 - 1000 },
  { cycles: justBelow(2 ** 32), instructions: 2 ** 32 - 1000 },
  // Its picoseconds pass 2^53.
  { cycles: justBelow(2 ** 53 / 250), instructions: 2 ** 42 },
])('gives the same result from tick $cycles and instruction $instructions', async (start) => {
  const fromZero = await runFrom({ cycles: 0, instructions: 0 });
  // Long enough to cross the boundary.
  expect(fromZero.result.cores[0].cycles).toBeGreaterThan(5100);
  expect(await runFrom(start)).toEqual(fromZero);
});

it('counts a run that really lasts more than 2^32 cycles', async () => {
  const machine = machineOf(SMALL_FILE, {
    virtual_memory: { minor_fault_penalty: 5_000_000 },
    physical_memory: { refreshes_per_period: 64 },
  });
  const runOf = (instructions) => runRecords([chase(1000, 4096)], { machine, instructions });
  const [half, whole] = [await runOf(300), await runOf(600)];
  expect(half.cores[0].cycles).toBeLessThan(2 ** 32);
  expect(whole.cores[0].cycles).toBeGreaterThan(2 ** 32);
  expect(whole.cores[0].cycles / half.cores[0].cycles).toBeCloseTo(2, 1);
  expect(whole.caches[0].DTLB.missLatencySum).toBeGreaterThan(2 ** 32);
});
