import { statSync } from 'node:fs';
import { join } from 'node:path';
import { $ } from 'zx';
import { packagePath } from '../../harness/base/paths.ts';
import { formatTable } from '../../harness/report/table.ts';
import { measureCachecup } from './measure.ts';
import type { Bench } from './suite.ts';

const SOURCES = packagePath('traces', 'suite', 'sources');
const LUA = ['lua5.4', join(SOURCES, 'heap.lua')];
const HEADER = ['work', 'M instructions', 'M a CPU second', 'M an elapsed second', 'bytes each', 'peak MB'];

/** Whole commands, with their start-up. It needs Valgrind, lua5.4, g++, xz and zstd. */
export async function measureRecording(bench: Bench): Promise<string> {
  const folder = bench.emptyFolder();
  const row = async (work: string, command: string[], skip: number, take: number, ending = 'gz'): Promise<string[]> => {
    const trace = join(folder, `bench.trace.${ending}`);
    const flags = ['--skip', `${skip}`, '--instructions', `${take}`, '-o', trace];
    const usage = await measureCachecup(['record', ...flags, '--', ...command], bench.cache);
    const millions = (skip || take) / 1e6;
    const rates = [usage.cpuSeconds, usage.wallSeconds].map((seconds) => (millions / seconds).toFixed(1));
    const size = skip ? '' : (statSync(trace).size / take).toFixed(2);
    return [work, `${millions}`, ...rates, size, usage.peakMegabytes.toFixed(0)];
  };
  const compiler = (await $`g++ -print-prog-name=cc1plus`).stdout.trim();
  const source = join(folder, 'regex.ii');
  await $`g++ -E ${join(SOURCES, 'regex.cc')} -o ${source}`;
  await row('building the tool', LUA, 0, 1);
  return formatTable(HEADER, [
    await row('skip lua', LUA, 3e9, 1),
    await row('skip cc1plus', [compiler, '-quiet', '-O2', '-fpreprocessed', source, '-o', '/dev/null'], 2.1e9, 1),
    await row('take lua, zstd', LUA, 0, 20e6, 'zst'),
    await row('take lua, zstd', LUA, 0, 100e6, 'zst'),
    await row('take lua, gzip', LUA, 0, 20e6, 'gz'),
    await row('take lua, xz', LUA, 0, 20e6, 'xz'),
  ]);
}
