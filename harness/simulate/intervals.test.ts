import { expect, it } from 'vitest';
import { SMALL_FILE } from '../machines/champsim/testing/machines.ts';
import { Study } from '../study/testing/study.ts';
import { run } from '../workflows/run.ts';

const study = new Study({}, { 'champsim.json': JSON.stringify({ ...SMALL_FILE, num_cores: 2 }) });
const traces = ['a', 'b'].map((name) => study.path(`traces/${name}.trace`));

it.each([
  ['duo.json', 'lru'],
  ['champsim.json', 'lru'],
  ['champsim.json', 'srrip'],
])('on %s under %s, each core’s intervals add up to its result', async (config, policy) => {
  const options = { config: study.path(config), policy, traces, warmup: 500, instructions: 2500 };
  const { intervals, ...report } = await run({ ...options, interval: 1000 });
  expect(report).toEqual(await run(options));
  for (const [core, { llcAtFinish, ...result }] of report.cores.entries()) {
    const own = intervals.filter((row) => row.core === core);
    const whole = { ...result, llc: llcAtFinish ?? result.llc };
    expect(own.map(({ interval }) => interval)).toEqual([0, 1, 2]);
    expect([own[0].start, own[2].occupancy.atEnd]).toEqual([result.start, 1]);
    for (const read of [(row) => row.cycles, (row) => row.llc.load.misses, (row) => row.turnover.deadEvictions]) {
      expect(Math.min(...own.map(read))).toBeGreaterThan(0);
      expect(own.reduce((sum, row) => sum + read(row), 0)).toBe(read(whole));
    }
  }
});
