import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { formatTable } from '../../harness/report/table.ts';
import type { KitRun } from '../kit/executable.ts';
import { measureCachecup, measureKit } from './measure.ts';
import { type Bench, times } from './suite.ts';
import { nameOf, runsOf } from './workloads.ts';

const POLICY = 'ship-pp';
const MIX_CORES = 4;

/** The given traces alone, and four at a time as mixes. Without any, those of `single` and `mixes`. */
function workloadsOf(bench: Bench): { singles: (readonly string[])[]; mixes: (readonly string[])[] } {
  const tracesOf = (config: number): (readonly string[])[] => runsOf([config], bench).map((run) => run.traces);
  const paths = bench.traces?.map((path) => resolve(path));
  if (!paths) return { singles: tracesOf(1), mixes: tracesOf(3) };
  const mixAt = (index: number): string[] =>
    Array.from({ length: MIX_CORES }, (_, core) => paths[(index * MIX_CORES + core) % paths.length]);
  const mixes = Array.from({ length: Math.ceil(paths.length / MIX_CORES) }, (_, index) => mixAt(index));
  return { singles: paths.map((path) => [path]), mixes };
}

async function kitSeconds(runs: readonly KitRun[], { kit, limit }: Bench): Promise<number> {
  if (kit === undefined) return Number.NaN;
  const secondsOf = async (run: KitRun): Promise<number> => {
    const { cpuSeconds } = await measureKit(run, kit);
    console.error(`measured ${nameOf(run)} on config ${run.config}`);
    return cpuSeconds;
  };
  const seconds = await Promise.all(runs.map((run) => limit(secondsOf, run)));
  return seconds.reduce((sum, each) => sum + each, 0);
}

/** One more policy on all four tracks: a whole `screen` command whose streams are recorded, against the kit's runs. */
export async function estimateSpeed(bench: Bench): Promise<string> {
  const { warmup, instructions, limit } = bench;
  const { singles, mixes } = workloadsOf(bench);
  const configs = [1, 2, 3, 4];
  const experiment = join(bench.emptyFolder(), 'experiment.json');
  const study = { configs: configs.map((config) => `config${config}`), policies: ['lru'], warmup, instructions };
  writeFileSync(experiment, JSON.stringify({ ...study, traces: singles.flat(), mixes }));
  const cache = bench.emptyFolder();
  const screen = ['screen', experiment, '--json', '--jobs', `${limit.concurrency}`];
  const recording = await measureCachecup(screen, cache);
  const oneMore = await measureCachecup([...screen, '-p', POLICY], cache);
  const runs = configs.flatMap((config) =>
    (config < 3 ? singles : mixes).map((traces) => ({ config, traces, warmup, instructions })),
  );
  const kit = await kitSeconds(runs, bench);
  const seconds = [recording.cpuSeconds, oneMore.cpuSeconds, kit].map((cpu) =>
    Number.isNaN(cpu) ? '' : cpu.toFixed(1),
  );
  return formatTable(
    ['workloads', 'recording s', `${POLICY} s`, 'kit s', 'kit/recording', `kit/${POLICY}`],
    [[runs.length, ...seconds, times(kit / recording.cpuSeconds), times(kit / oneMore.cpuSeconds)]],
  );
}
