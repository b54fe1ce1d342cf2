// The benchmark: whole-process CPU time and peak memory, beside the kit's and ChampSim's executables if they are given.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import pLimit from 'p-limit';
import { countParser, instructionsOption, warmupOption } from '../../harness/cli/options.ts';
import { formatTable } from '../../harness/report/table.ts';
import { champSimExecutable } from '../champsim/executable.ts';
import { kitExecutable } from '../kit/executable.ts';
import { runScript } from '../run-script.ts';
import { againstChampSim } from './against-champsim.ts';
import { againstKit } from './against-kit.ts';
import { estimateSpeed } from './estimate.ts';
import { fullLength } from './full-length.ts';
import { measurePlanning } from './planning.ts';
import { policyCost } from './policy-cost.ts';
import { measureRecording } from './recording.ts';
import { batchScaling, lengthScaling } from './scaling.ts';
import { measureScreening } from './screening.ts';
import type { ChampSimFlags, Suite } from './suite.ts';
import { type Lengths, referenceRuns, runsOf } from './workloads.ts';

const asTable = (figures: object): string =>
  formatTable(Object.keys(figures), [Object.values(figures).map((figure) => Number(figure.toFixed(2)))]);

const SUITES: Readonly<Record<string, Suite>> = {
  single: (bench) => againstKit(runsOf([1, 2], bench), bench),
  mixes: (bench) => againstKit(runsOf([3, 4], bench), bench),
  reference: (bench) => againstKit(referenceRuns([1, 2]), bench),
  champsim: (bench) => againstChampSim(1, bench),
  'champsim-mixes': (bench) => againstChampSim(4, bench),
  policies: policyCost,
  batch: batchScaling,
  length: lengthScaling,
  planning: async () => asTable(measurePlanning()),
  screening: async () => asTable(await measureScreening()),
  estimate: estimateSpeed,
  recording: measureRecording,
  'full-length': fullLength,
};

/** It takes most of an hour and 12 GB of disk, so it runs only when it is named. */
const USUAL_SUITES = Object.keys(SUITES).filter((name) => name !== 'full-length');

interface Flags extends Lengths, ChampSimFlags {
  readonly kit?: string;
  readonly traces?: readonly string[];
  readonly only?: readonly string[];
  readonly jobs: number;
}

async function runSuites(folder: string | undefined, flags: Flags): Promise<void> {
  const kit = flags.kit ?? folder;
  if (kit !== undefined) for (const config of [1, 2, 3, 4]) kitExecutable(kit, config);
  const scratch = mkdtempSync(join(tmpdir(), 'cachecup-bench-'));
  const emptyFolder = (): string => mkdtempSync(join(scratch, 'part-'));
  const bench = { ...flags, kit, cache: emptyFolder(), limit: pLimit(flags.jobs), emptyFolder };
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}, ${flags.jobs} at a time`);
  try {
    for (const name of flags.only ?? USUAL_SUITES) console.log(`\n${name}\n${await SUITES[name](bench)}`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

await runScript(
  new Command('bench')
    .argument('[kit]', "the folder of the kit's lru-config1 to lru-config4")
    .option('--kit <folder>', 'the same, as a flag')
    .option('--champsim <executable>', 'ChampSim, built from its stock config', champSimExecutable)
    .option('--champsim-4core <executable>', 'the same with "num_cores": 4', champSimExecutable)
    .option(
      '--champsim-length <count>',
      "a single-core run's instructions on ChampSim's machine",
      countParser('--champsim-length', 100),
      4_000_000,
    )
    .addOption(new Option('--only <suite...>', 'run only these').choices(Object.keys(SUITES)))
    .option('--traces <file...>', 'for the suite `estimate`, in place of the reference traces')
    .addOption(warmupOption())
    .addOption(instructionsOption().default(9_000_000, '9M'))
    .option('--jobs <count>', 'workloads at a time', countParser('--jobs', 1), 1)
    .action(runSuites),
);
