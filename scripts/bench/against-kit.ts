import { isDeepStrictEqual } from 'node:util';
import { RunError } from '../../harness/base/errors.ts';
import { formatTable } from '../../harness/report/table.ts';
import { geometricMean } from '../../harness/study/score/statistics.ts';
import { asReference } from '../../harness/testing/reference.ts';
import type { KitRun } from '../kit/executable.ts';
import { measureKit, measureRun } from './measure.ts';
import { type Bench, times } from './suite.ts';
import { nameOf } from './workloads.ts';

interface Row {
  readonly run: KitRun;
  readonly first: number;
  readonly later: number;
  readonly kit: number;
  readonly rate: number;
  readonly peak: number;
}

async function measureRow(run: KitRun, bench: Bench): Promise<Row> {
  const cache = bench.emptyFolder();
  const first = await measureRun(run, cache);
  const kit = bench.kit === undefined ? undefined : await measureKit(run, bench.kit);
  const later = await measureRun(run, cache);
  for (const other of kit ? [later, kit] : [later]) {
    if (isDeepStrictEqual(asReference(other.cores), asReference(first.cores))) continue;
    throw new RunError(`the results for ${nameOf(run)} on config${run.config} differ.`);
  }
  console.error(`measured ${nameOf(run)} on config${run.config}`);
  return {
    run,
    first: first.cpuSeconds,
    later: later.cpuSeconds,
    kit: kit?.cpuSeconds ?? Number.NaN,
    rate: later.simulated / later.cpuSeconds / 1e6,
    peak: Math.max(first.peakMegabytes, later.peakMegabytes),
  };
}

/** Each run with an empty cache, in the kit, and again with the cache filled. The three results must be equal. */
export async function againstKit(runs: readonly KitRun[], bench: Bench): Promise<string> {
  const rows = await Promise.all(runs.map((run) => bench.limit(measureRow, run, bench)));
  const meanOf = (key: Exclude<keyof Row, 'run'>): number => geometricMean(rows.map((row) => row[key]));
  const cells = ({ first, later, kit, rate, peak }: Omit<Row, 'run'>): string[] => [
    first.toFixed(2),
    later.toFixed(2),
    rate.toFixed(2),
    peak.toFixed(0),
    Number.isNaN(kit) ? '' : kit.toFixed(1),
    times(kit / first),
    times(kit / later),
  ];
  const mean = {
    first: meanOf('first'),
    later: meanOf('later'),
    kit: meanOf('kit'),
    rate: meanOf('rate'),
    peak: meanOf('peak'),
  };
  return formatTable(
    ['config', 'workload', 'first s', 'later s', 'M instr/s', 'peak MB', 'kit s', 'kit/first', 'kit/later'],
    [...rows.map((row) => [row.run.config, nameOf(row.run), ...cells(row)]), ['', 'geometric mean', ...cells(mean)]],
  );
}
