import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../../harness/base/errors.ts';
import { packagePath } from '../../harness/base/paths.ts';
import { CLI } from '../../harness/testing/cli.ts';
import { measureCachecup } from './measure.ts';

const POLL_MS = 1000;
/** How far into its second run a batch is killed, as a share of the time that its first took. */
const KILL_SHARE = 1 / 50;

export interface RunUsage {
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

/** A batch of one job at a time, with a cache of its own under the default cap, and what each of its runs cost. */
export class WatchedBatch {
  private readonly experiment: string;
  private readonly usageFile: string;
  private readonly cache: string;

  constructor(
    private readonly folder: string,
    experiment: object,
  ) {
    this.experiment = join(folder, 'experiment.json');
    this.usageFile = join(folder, 'usage.jsonl');
    this.cache = join(folder, 'cache');
    writeFileSync(this.experiment, JSON.stringify(experiment));
    writeFileSync(this.usageFile, '');
  }

  /** Each run's config, policy and workload, in the order in which they start. */
  async runs(): Promise<string[][]> {
    const { stdout } = await measureCachecup(['batch', this.experiment, '--dry-run'], this.cache);
    const rows = stdout.split('\n').filter((line) => line.startsWith('config') && /\b(to run|stored)$/.test(line));
    return rows.map((row) => row.split(/\s+/, 3));
  }

  /** Of the runs that have ended, in order. */
  usages(): RunUsage[] {
    const lines = readFileSync(this.usageFile, 'utf8').split('\n');
    return lines.slice(0, -1).map((line) => JSON.parse(line));
  }

  async decodedBytes(): Promise<number> {
    const { stdout } = await measureCachecup(['cache', '--json'], this.cache);
    return JSON.parse(stdout).sections.find(({ name }: { name: string }) => name === 'traces').bytes;
  }

  async finish(): Promise<void> {
    const [code] = await once(this.start(), 'exit');
    if (code !== 0) throw new RunError(`the batch in ${this.folder} exited with code ${code}.`);
  }

  async killInSecondRun(): Promise<void> {
    const startedAt = Date.now();
    const batch = this.start();
    const exit = once(batch, 'exit');
    while (batch.exitCode === null && this.usages().length === 0) await sleep(POLL_MS);
    await sleep(Math.max(POLL_MS, KILL_SHARE * (Date.now() - startedAt)));
    batch.kill('SIGKILL');
    const [, signal] = await exit;
    if (signal !== 'SIGKILL') throw new RunError(`the batch in ${this.folder} ended before it could be killed.`);
  }

  private start(): ReturnType<typeof spawn> {
    const env = {
      ...process.env,
      CACHECUP_CACHE: this.cache,
      CACHECUP_CACHE_LIMIT: '',
      NODE_OPTIONS: `--require ${JSON.stringify(packagePath('scripts/bench/run-usage.cjs'))}`,
      RUN_USAGE_FILE: this.usageFile,
    };
    const words = ['batch', this.experiment, '--jobs', '1', '--out', join(this.folder, 'out')];
    return spawn(process.execPath, [CLI, ...words], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  }
}
