// Runs the kit's executables or a ChampSim executable, and cachecup, on seeded random traces, and compares all that they print.
import { statSync } from 'node:fs';
import { Command } from 'commander';
import pLimit from 'p-limit';
import { RunError } from '../harness/base/errors.ts';
import { countParser, simulatorOption } from '../harness/cli/options.ts';
import { type BuiltFor, champSimComparison } from './champsim/differential.ts';
import type { Outcome } from './comparison.ts';
import { kitComparison } from './kit/differential.ts';
import { runScript } from './run-script.ts';

interface Flags extends BuiltFor {
  readonly cases: number;
  readonly seed: number;
  readonly length: number;
  readonly jobs: number;
}

async function compareAll(path: string, flags: Flags): Promise<void> {
  const { cases, seed, length, jobs } = flags;
  const isKit = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const compare = isKit ? kitComparison(path) : await champSimComparison(path, flags);
  const limit = pLimit(jobs);
  const outcomes = await Promise.all(Array.from({ length: cases }, (_, index) => limit(compare, seed + index, length)));
  const count = (outcome: Outcome): number => outcomes.filter((other) => other === outcome).length;
  const failed = `${count('they failed')} in which ${isKit ? 'the kit' : 'ChampSim'} hung or aborted`;
  console.log(`${count('equal')} equal, ${count('different')} different, ${failed}`);
  if (count('different') > 0) throw new RunError('the traces of the cases that differ are kept.');
  if (count('equal') === 0) throw new RunError('nothing was compared.');
}

await runScript(
  new Command('differential')
    .argument('<simulator>', "the folder of the kit's lru-config1 to lru-config6, or a ChampSim executable")
    .option('--config <file...>', 'the files that the ChampSim executable was built from', ['champsim'])
    .addOption(simulatorOption())
    .option('--cases <count>', 'how many to run', countParser('--cases', 1), 300)
    .option('--seed <number>', "the first case's seed", countParser('--seed'), 0)
    .option('--length <count>', 'instructions a case, over all cores', countParser('--length', 100), 40_000)
    .option('--jobs <count>', 'cases at a time', countParser('--jobs', 1), 2)
    .action(compareAll),
);
