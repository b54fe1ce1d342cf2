import { describe, expect, it } from 'vitest';
import { packagePath } from '../../harness/base/paths.ts';
import { requireCompiler } from '../../harness/loaders/cpp/testing/entries.ts';
import { PREFETCH, WRITEBACK } from '../../harness/policy/access.ts';
import { run } from '../../harness/workflows/run.ts';
import { PolicyBench } from '../testing/bench.ts';
import { laurel } from './laurel.ts';

const SETS = 256;
const LINES = SETS * 16;

/** The hit rate of the last `passes` of twice as many. `pass` makes the accesses, and returns those that count. */
function hitRate(pass, { passes = 8, ...options } = {}) {
  const bench = new PolicyBench(laurel, { sets: SETS, ...options });
  const touch = (line, how) => bench.touch(1 + Math.floor(line / SETS), { set: line % SETS, ...how }).hit;
  const outcomes = Array.from({ length: 2 * passes }, (_, number) => pass(touch, number))
    .slice(passes)
    .flat();
  return outcomes.filter(Boolean).length / outcomes.length;
}
const times = (length, access) => Array.from({ length }, (_, index) => access(index));

describe('laurel', () => {
  it('keeps nearly as much of a loop as fits', () => {
    expect(hitRate((touch) => times(3 * LINES, (line) => touch(line)))).toBeGreaterThan(0.28);
  });

  it('is as good as LRU where lines are used soon and then never', () => {
    const pass = (touch, number) =>
      times(LINES, (index) => {
        touch(number * LINES + index + LINES / 4, { pc: 4 });
        return touch(number * LINES + index, { pc: 8 });
      });
    expect(hitRate(pass)).toBeGreaterThan(0.97);
  });

  const loopAndScan = (touch, number) =>
    times(LINES / 2, (line) => {
      times(6, (step) => touch(LINES + 6 * (number * LINES + line) + step, { pc: 8 }));
      return touch(line, { pc: 4 });
    });

  it('tells a loop from a scan by their pcs, and learns it sooner than with no pc tracked', () => {
    const tracked = hitRate(loopAndScan, { passes: 3 });
    expect(tracked).toBeGreaterThan(0.9);
    expect(tracked).toBeGreaterThan(hitRate(loopAndScan, { passes: 3, params: { tracked: 0 } }));
  });

  it("gives the room to a load's loop before a prefetch's", () => {
    const pass = (touch) =>
      times(LINES, (line) => {
        touch(LINES + line, { type: PREFETCH });
        return touch(line);
      });
    expect(hitRate(pass)).toBeGreaterThan(hitRate(pass, { params: { otherWorth: 16 } }) + 0.1);
  });

  it('gives the room to the core that can use it', () => {
    const pass = (touch, number) =>
      times(LINES / 2, (line) => {
        times(6, (step) => touch(LINES + 6 * (number * LINES + line) + step, { core: 1 + (step % 3) }));
        return touch(line);
      });
    expect(hitRate(pass, { config: 'config3' })).toBeGreaterThan(0.9);
  });

  it("ages a set once for a blocked install, and not for a writeback's hit", () => {
    const bench = new PolicyBench(laurel, { sets: SETS });
    bench.touch(1);
    bench.touch(1, { type: WRITEBACK });
    const lines = { valid: () => false, firstInvalid: () => 1 };
    times(3, () => bench.built.policy.victim({ set: 0 }, lines));
    expect(bench.table('misses in the set')[0]).toBe(2);
  });
});

it.for([
  ['config2', ['hashjoin'], 1_500_000],
  ['config3', ['hashjoin', 'pagerank', 'hashjoin', 'stencil'], 1_000_000],
])('laurel.cc is verified, and takes the same cycles on %s', async ([config, names, warmup], context) => {
  requireCompiler(context);
  const traces = names.map((name) => packagePath(`traces/${name}.trace.xz`));
  const workload = { config, traces, warmup, instructions: 400_000 };
  const builtIn = await run({ ...workload, policy: 'laurel' });
  const entry = await run({ ...workload, policy: packagePath('policies/laurel/laurel.cc') });
  expect(builtIn.cores.some(({ turnover }) => turnover.bypasses > 0)).toBe(true);
  expect([entry.verdict, builtIn.verdict]).toEqual(['verified', 'verified']);
  expect(entry.cores).toEqual(builtIn.cores);
});
