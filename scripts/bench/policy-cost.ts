import { packagePath } from '../../harness/base/paths.ts';
import { formatTable } from '../../harness/report/table.ts';
import { geometricMean } from '../../harness/study/score/statistics.ts';
import type { KitRun } from '../kit/executable.ts';
import { measureRun } from './measure.ts';
import { type Bench, times } from './suite.ts';
import { nameOf, runsOf } from './workloads.ts';

const RIVALS: Readonly<Record<string, string>> = {
  mockingjay: 'mockingjay',
  'hawkeye-crc2': 'hawkeye-crc2',
  mpppb: 'mpppb',
  'LRU in a .ts file': packagePath('scripts/bench/lru-file.ts'),
  'LRU in C++': packagePath('harness/loaders/cpp/fixtures/lru.cc'),
};

async function ratiosOn(run: KitRun, { cache }: Bench): Promise<number[]> {
  await measureRun(run, cache);
  const lru = await measureRun(run, cache);
  const ratios: number[] = [];
  for (const policy of Object.values(RIVALS))
    ratios.push((await measureRun(run, cache, policy)).cpuSeconds / lru.cpuSeconds);
  return ratios;
}

/** A later run's CPU time under other policies, over LRU's. */
export async function policyCost(bench: Bench): Promise<string> {
  // Configs 1 and 2 take turns, which halves the time.
  const [plain, prefetching] = [runsOf([1], bench), runsOf([2], bench)];
  const runs = plain.map((run, index) => (index % 2 === 0 ? run : prefetching[index]));
  for (const run of runs.slice(0, 2)) {
    for (const policy of Object.values(RIVALS))
      await measureRun({ ...run, warmup: 0, instructions: 1 }, bench.cache, policy);
  }
  const rows = await Promise.all(runs.map((run) => bench.limit(ratiosOn, run, bench)));
  const means = Object.keys(RIVALS).map((_, rival) => geometricMean(rows.map((row) => row[rival])));
  return formatTable(
    ['config', 'workload', ...Object.keys(RIVALS)],
    [
      ...rows.map((row, index) => [runs[index].config, nameOf(runs[index]), ...row.map(times)]),
      ['', 'geometric mean', ...means.map(times)],
    ],
  );
}
