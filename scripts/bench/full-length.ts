import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, RunError } from '../../harness/base/errors.ts';
import { formatTable } from '../../harness/report/table.ts';
import { sharedPath } from '../../harness/testing/requirements.ts';
import { type Bench, times } from './suite.ts';
import { type RunUsage, WatchedBatch } from './watched-batch.ts';

const FULL = { warmup: 200e6, instructions: 1e9 };
const TENTH = { warmup: 20e6, instructions: 100e6 };

/**
 * 120 M instructions, in traces of 10 M. It simulates quickly, and both traces repeat it, one of them backwards. So they
 * have one IPC, no core of the mix runs far ahead, and the shorter batch sees the same blend as the longer.
 */
const PHRASE = ['sqlite', ...Array<string>(11).fill('bunzip2')];
const REPEATS = 11;

function joinTraces(path: string, names: readonly string[]): string {
  const sources = names.map((name) => sharedPath('traces', `${name}.trace.xz`));
  if (!sources.every(existsSync)) throw new InputError('full-length needs the reference data in ../shared.');
  const phrase = Buffer.concat(sources.map((source) => readFileSync(source)));
  for (let repeat = 0; repeat < REPEATS; repeat++) appendFileSync(path, phrase);
  return path;
}

function total(usages: readonly RunUsage[]): RunUsage {
  return {
    cpuSeconds: usages.reduce((sum, { cpuSeconds }) => sum + cpuSeconds, 0),
    peakMegabytes: Math.max(...usages.map(({ peakMegabytes }) => peakMegabytes)),
  };
}

function cells(cores: number, short: RunUsage, long: RunUsage): string[] {
  const shortRate = (cores * (TENTH.warmup + TENTH.instructions)) / short.cpuSeconds / 1e6;
  const longRate = (cores * (FULL.warmup + FULL.instructions)) / long.cpuSeconds / 1e6;
  const peaks = [short, long].map(({ peakMegabytes }) => peakMegabytes.toFixed(0));
  return [shortRate.toFixed(2), longRate.toFixed(2), times(longRate / shortRate), ...peaks];
}

/** One batch at a real study's length, killed once and resumed, beside the same batch at a tenth of that. */
export async function fullLength(bench: Bench): Promise<string> {
  const folder = bench.emptyFolder();
  const a = joinTraces(join(folder, 'a.trace.xz'), PHRASE);
  const b = joinTraces(join(folder, 'b.trace.xz'), PHRASE.toReversed());
  // LRU's run on config5 is also the mix's run of that trace alone.
  const study = { configs: ['config3', 'config5'], policies: ['ship-pp'], traces: [a], mixes: [[a, b, a, b]] };
  const [short, long] = [TENTH, FULL].map((lengths) => new WatchedBatch(bench.emptyFolder(), { ...study, ...lengths }));
  const runs = await short.runs();
  await short.finish();
  await long.killInSecondRun();
  await long.finish();
  const [shorts, longs] = [short.usages(), long.usages()];
  if (longs.length !== runs.length) throw new RunError(`${longs.length} simulations ended, for ${runs.length} runs.`);
  const cores = runs.map(([, , workload]) => workload.split('+').length);
  const allCores = cores.reduce((sum, count) => sum + count);
  const table = formatTable(
    ['config', 'policy', 'workload', 'M instr/s at 100 M', 'at 1 B', 'ratio', 'peak MB at 100 M', 'at 1 B'],
    [
      ...runs.map((run, index) => [...run, ...cells(cores[index], shorts[index], longs[index])]),
      ['', '', 'the batch', ...cells(allCores, total(shorts), total(longs))],
    ],
  );
  return `${table}\n${((await long.decodedBytes()) / 1e9).toFixed(3)} GB of decoded traces at the end`;
}
