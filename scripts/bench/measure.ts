import { delimiter } from 'node:path';
import { $ } from 'zx';
import { RunError } from '../../harness/base/errors.ts';
import { packagePath } from '../../harness/base/paths.ts';
import { CLI } from '../../harness/testing/cli.ts';
import type { ReferenceCore } from '../../harness/testing/reference.ts';
import { type KitRun, kitExecutable, kitFlags, parseKitLog } from '../kit/executable.ts';

export interface Usage {
  /** User and system time of the process, its threads and its children. */
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
  readonly peakMegabytes: number;
  readonly stdout: string;
}

export interface MeasuredRun extends Usage {
  readonly cores: readonly ReferenceCore[];
}

export async function measure(command: readonly string[], env: NodeJS.ProcessEnv): Promise<Usage> {
  const shell = $({ nothrow: true, quiet: true, env: { ...process.env, LC_ALL: 'C', ...env } });
  const { ok, stdout, stderr, duration } = await shell`${command}; times >&2`;
  if (!ok) throw new RunError(`${command.join(' ')} failed:\n${stderr}`);
  const times = [...stderr.matchAll(/(\d+)m(\d+\.\d+)s/g)];
  return {
    cpuSeconds: times.reduce((sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds), 0),
    wallSeconds: duration / 1000,
    peakMegabytes: (Number(/^peak KiB (\d+)$/m.exec(stderr)?.[1]) * 1024) / 1e6,
    stdout,
  };
}

export function measureCachecup(words: readonly string[], cache: string): Promise<Usage> {
  const preload = packagePath('scripts/bench/peak-memory.cjs');
  return measure([process.execPath, '--require', preload, CLI, ...words], { CACHECUP_CACHE: cache });
}

export async function measureRun(
  run: KitRun,
  cache: string,
  policy = 'lru',
): Promise<MeasuredRun & { simulated: number }> {
  const lengths = ['--warmup', `${run.warmup}`, '--instructions', `${run.instructions}`];
  const usage = await measureCachecup(
    ['run', '--json', '-c', `config${run.config}`, '-p', policy, ...lengths, ...run.traces],
    cache,
  );
  const { cores, totals }: Record<string, ReferenceCore[]> = JSON.parse(usage.stdout);
  return { ...usage, cores, simulated: totals.reduce((sum, core) => sum + run.warmup + core.instructions, 0) };
}

export async function measureKit(run: KitRun, folder: string): Promise<MeasuredRun> {
  const path = `${packagePath('scripts/bench/bin')}${delimiter}${process.env.PATH}`;
  const usage = await measure([kitExecutable(folder, run.config), ...kitFlags(run)], { PATH: path });
  return { ...usage, cores: parseKitLog(usage.stdout) };
}
