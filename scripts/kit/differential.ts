import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { $, tempdir } from 'zx';
import { KIT_CONFIG_NAMES, kitConfig } from '../../harness/machines/crc2/config/kit-configs.ts';
import { seededRandom } from '../../harness/policy/random.ts';
import { CLI } from '../../harness/testing/cli.ts';
import { randomTrace } from '../../harness/testing/random-trace.ts';
import { encodeRecords } from '../../harness/testing/records.ts';
import type { Comparison, Outcome } from '../comparison.ts';
import { type KitRun, kitExecutable, kitFlags, parseKitLog, totalInstructions } from './executable.ts';

const KIT_TIMEOUT = '60s';

/** Writes the case's traces into `folder`. The seeds take the six configs in turn. */
function writeCase(seed: number, length: number, folder: string): KitRun {
  const random = seededRandom(seed);
  const config = 1 + (seed % KIT_CONFIG_NAMES.length);
  const { cores } = kitConfig(KIT_CONFIG_NAMES[config - 1]);
  const format = random.chance(0.2) ? 'cloudsuite' : 'standard';
  const perCore = Math.ceil(length / cores);
  const traces = Array.from({ length: cores }, (_, core) => {
    const path = join(folder, `case${seed}core${core}.trace.gz`);
    const records = randomTrace(seed * cores + core, Math.ceil(perCore / 2) + random.below(perCore), format);
    writeFileSync(path, gzipSync(encodeRecords(records, format), { level: 1 }));
    return path;
  });
  const flags = [
    ...(format === 'cloudsuite' ? ['-cloudsuite'] : []),
    ...(random.chance(0.15) ? ['-low_bandwidth'] : []),
  ];
  const warmup = random.chance(0.1) ? 0 : random.below(Math.ceil(perCore / 2));
  return { config, traces, warmup, instructions: perCore - warmup, flags };
}

const withoutTimes = (log: string): string => log.replace(/\(Simulation time.*?\)/g, '');

const runKit = async (folder: string, run: KitRun): Promise<string> =>
  (
    await $({ nothrow: true, quiet: true })`${kitExecutable(folder, run.config)} ${kitFlags(run)}`.timeout(
      KIT_TIMEOUT,
      'SIGKILL',
    )
  ).stdout;

/** The kit does not notice a core that hangs after its result is taken. Such a core gets no further in a longer run. */
async function hasHungCore(folder: string, run: KitRun, log: string): Promise<boolean> {
  const longer = totalInstructions(await runKit(folder, { ...run, instructions: 2 * run.instructions }));
  return totalInstructions(log).some((count, core) => count === longer[core]);
}

async function compare(seed: number, kitFolder: string, length: number): Promise<Outcome> {
  const folder = tempdir();
  const run = writeCase(seed, length, folder);
  const shell = $({ nothrow: true, quiet: true, env: { ...process.env, CACHECUP_CACHE: join(folder, 'cache') } });
  const log = await runKit(kitFolder, run);
  let outcome: Outcome = 'they failed';
  if (parseKitLog(log).length > 0) {
    const ours = await shell`${process.execPath} ${CLI} kit config${run.config} lru ${kitFlags(run)}`;
    if (withoutTimes(ours.stdout) === withoutTimes(log)) outcome = 'equal';
    else if (!(await hasHungCore(kitFolder, run, log))) outcome = 'different';
  }
  if (outcome === 'different') console.log(`seed ${seed} differs: config${run.config} ${kitFlags(run).join(' ')}`);
  else rmSync(folder, { recursive: true });
  return outcome;
}

export function kitComparison(kitFolder: string): Comparison {
  for (const [index] of KIT_CONFIG_NAMES.entries()) kitExecutable(kitFolder, index + 1);
  return (seed, length) => compare(seed, kitFolder, length);
}
