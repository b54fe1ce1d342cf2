import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTable } from '../../harness/report/table.ts';
import { measureCachecup, measureRun } from './measure.ts';
import { type Bench, times } from './suite.ts';
import { nameOf, runsOf } from './workloads.ts';

/** The same batch, one job at a time and then two, in wall-clock time. */
export async function batchScaling(bench: Bench): Promise<string> {
  const { warmup, instructions, cache } = bench;
  const runs = runsOf([1], bench);
  for (const run of runs) await measureRun(run, cache);
  const experiment = join(bench.emptyFolder(), 'experiment.json');
  const traces = runs.flatMap((run) => run.traces);
  writeFileSync(experiment, JSON.stringify({ configs: ['config1'], policies: ['lru'], traces, warmup, instructions }));
  const secondsWith = async (jobs: string): Promise<number> =>
    (await measureCachecup(['batch', experiment, '--no-cache', '--jobs', jobs, '--out', bench.emptyFolder()], cache))
      .wallSeconds;
  const [one, two] = [await secondsWith('1'), await secondsWith('2')];
  return formatTable(
    ['runs', '1 job s', '2 jobs s', 'speedup'],
    [[runs.length, one.toFixed(1), two.toFixed(1), times(one / two)]],
  );
}

/** Later runs of the usual length and of ten times that. */
export async function lengthScaling(bench: Bench): Promise<string> {
  const rows: (string | number)[][] = [];
  for (const run of runsOf([1], bench).filter((run) => /^(cc1plus|hashjoin)$/.test(nameOf(run)))) {
    const longer = { ...run, warmup: 10 * run.warmup, instructions: 10 * run.instructions };
    // A little past the end, so that the whole of a trace of the usual length is in the cache.
    await measureRun({ ...run, instructions: 2 * run.instructions }, bench.cache);
    for (const length of [run, longer]) {
      const { simulated, cpuSeconds, peakMegabytes } = await measureRun(length, bench.cache);
      rows.push([
        nameOf(run),
        length.warmup + length.instructions,
        (simulated / cpuSeconds / 1e6).toFixed(2),
        peakMegabytes.toFixed(0),
      ]);
    }
  }
  return formatTable(['workload', 'instructions', 'M instr/s', 'peak MB'], rows);
}
