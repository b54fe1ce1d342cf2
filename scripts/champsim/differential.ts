import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { $, tempdir } from 'zx';
import type { Simulator } from '../../harness/machines/champsim/config/machine.ts';
import { comparableJson, withoutTimes } from '../../harness/machines/champsim/testing/comparable.ts';
import { loadChampSimConfig } from '../../harness/machines/load-config.ts';
import { seededRandom } from '../../harness/policy/random.ts';
import { CLI } from '../../harness/testing/cli.ts';
import { encodeRecords } from '../../harness/testing/records.ts';
import type { Comparison, Outcome } from '../comparison.ts';
import { type ChampSimRun, champSimExecutable, champSimFlags } from './executable.ts';
import { randomProgram } from './random-program.ts';

const TIMEOUT = '300s';
/** ChampSim reads a trace in pieces of this many records, and ends one that fills its last piece differently. */
const RECORDS_PER_READ = 127;

/** What a ChampSim executable was built from. */
export interface BuiltFor {
  readonly config: readonly string[];
  readonly simulator?: Simulator;
}

interface Subject {
  readonly executable: string;
  /** The flags that give `cachecup champsim` the machine that the executable was built for. */
  readonly machineFlags: readonly string[];
  readonly cores: number;
}

/** Writes the case's traces into `folder`. */
function writeCase(seed: number, cores: number, length: number, folder: string): ChampSimRun {
  const random = seededRandom(seed);
  const format = random.chance(0.2) ? 'cloudsuite' : 'standard';
  const perCore = Math.ceil(length / cores);
  const traces = Array.from({ length: cores }, (_, core) => {
    const path = join(folder, `case${seed}core${core}.trace.gz`);
    const wanted = Math.ceil(perCore / 2) + random.below(perCore);
    const records = random.chance(0.1) ? RECORDS_PER_READ * Math.ceil(wanted / RECORDS_PER_READ) : wanted;
    writeFileSync(
      path,
      gzipSync(encodeRecords(randomProgram(seed * cores + core, records, format), format), { level: 1 }),
    );
    return path;
  });
  const warmup = random.chance(0.1) ? 0 : random.below(Math.ceil(perCore / 2));
  const instructions = random.chance(0.1) ? null : perCore - warmup;
  return { traces, warmup, instructions, flags: format === 'cloudsuite' ? ['--cloudsuite'] : [] };
}

async function compare(seed: number, { executable, machineFlags, cores }: Subject, length: number): Promise<Outcome> {
  const folder = tempdir();
  const flags = champSimFlags(writeCase(seed, cores, length, folder));
  const shell = $({ nothrow: true, quiet: true, env: { ...process.env, CACHECUP_CACHE: join(folder, 'cache') } });
  const outputOf = async (name: string, command: readonly string[]): Promise<string | undefined> => {
    const json = join(folder, `${name}.json`);
    const { ok, stdout, stderr } = await shell`${command} --json ${json} ${flags}`.timeout(TIMEOUT, 'SIGKILL');
    const output = ok ? withoutTimes(stdout) + comparableJson(readFileSync(json, 'utf8')) : undefined;
    writeFileSync(join(folder, `${name}.txt`), output ?? stdout + stderr);
    return output;
  };
  const theirs = await outputOf('champsim', [executable]);
  const ours = theirs && (await outputOf('cachecup', [process.execPath, CLI, 'champsim', ...machineFlags]));
  if (ours !== theirs) {
    console.log(`seed ${seed} differs: ${[...machineFlags, ...flags].join(' ')}`);
    return 'different';
  }
  rmSync(folder, { recursive: true });
  return theirs ? 'equal' : 'they failed';
}

/** It compares all the plain and JSON output. */
export async function champSimComparison(path: string, { config, simulator }: BuiltFor): Promise<Comparison> {
  const executable = champSimExecutable(path);
  const { cores } = await loadChampSimConfig(config, { simulator });
  const machineFlags = [
    ...config.flatMap((file) => ['--config', file]),
    ...(simulator ? ['--simulator', simulator] : []),
  ];
  return (seed, length) => compare(seed, { executable, machineFlags, cores }, length);
}
