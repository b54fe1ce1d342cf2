import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { formatTable } from '../../harness/report/table.ts';
import { measureCachecup, measureRun } from './measure.ts';
import { type Bench, times } from './suite.ts';
import { nameOf, runsOf } from './workloads.ts';

/** A batch's start, last run and report cannot be shared between jobs, so its size matters. */
const BATCH_LINEUPS = [['lru'], ['lru', 'srrip', 'drrip', 'ship-pp']];

/** Mean elapsed seconds with one job and with two. */
async function timeBatch(experiment: string, bench: Bench): Promise<[number, number]> {
  const seconds: [number, number] = [0, 0];
  // This order cancels a steady drift in the machine's speed.
  for (const jobs of [1, 2, 2, 1]) {
    const words = ['batch', experiment, '--no-cache', '--jobs', `${jobs}`, '--out', bench.emptyFolder()];
    seconds[jobs - 1] += (await measureCachecup(words, bench.cache)).wallSeconds / 2;
  }
  return seconds;
}

/** The same batches, one job at a time and two. */
export async function batchScaling(bench: Bench): Promise<string> {
  const { warmup, instructions, cache } = bench;
  const runs = runsOf([1], bench);
  for (const run of runs) await measureRun(run, cache);
  const traces = runs.flatMap((run) => run.traces);
  const rows: (string | number)[][] = [];
  for (const policies of BATCH_LINEUPS) {
    const experiment = join(bench.emptyFolder(), 'experiment.json');
    writeFileSync(experiment, JSON.stringify({ configs: ['config1'], policies, traces, warmup, instructions }));
    const [one, two] = await timeBatch(experiment, bench);
    rows.push([runs.length * policies.length, one.toFixed(1), two.toFixed(1), times(one / two)]);
  }
  return formatTable(['runs', '1 job s', '2 jobs s', 'speedup'], rows);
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
