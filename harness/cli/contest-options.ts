import type { Command } from 'commander';
import { parseNumber } from '../base/input/count.ts';
import type { Contest } from '../workflows/contest/contest.ts';
import { DEFAULT_MIX_SEED, DEFAULT_MIXES, type WorkloadChoice } from '../workflows/contest/workloads.ts';
import { CONFIG_HELP, countParser, instructionsOption, repeatable, simulatorOption, warmupOption } from './options.ts';

/** What says which contest is meant: its tracks, workloads and lengths. */
export interface ContestFlags extends WorkloadChoice, Pick<Contest, 'simulator' | 'warmup' | 'instructions'> {
  readonly config?: readonly string[];
}

function countOrFile(text: string): number | string {
  return Number.isNaN(parseNumber(text)) ? text : countParser('--mixes')(text);
}

/** `seeds` says what `--seed` does. */
export function addContestOptions(command: Command, seeds: string): Command {
  return command
    .requiredOption(
      '-t, --traces <dir>',
      'a folder of traces, a file, a list or a quoted glob (repeatable)',
      repeatable,
    )
    .option('-c, --config <config>', `a track (repeatable; default: configs 1 to 4): ${CONFIG_HELP}`, repeatable)
    .addOption(simulatorOption())
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .option('--mixes <n|file>', `how many mixes to draw (default: ${DEFAULT_MIXES}), or a list of them`, countOrFile)
    .option('--weights <path>', "SimPoint weights: a folder of SimPoint's files, or a table")
    .option('--seed <n>', seeds, countParser('--seed', 0), DEFAULT_MIX_SEED);
}

export function contestOf(flags: ContestFlags): Omit<Contest, 'entries'> {
  const { config: configs, simulator, traces, warmup, instructions, mixes, seed, weights } = flags;
  return { configs, simulator, traces, warmup, instructions, mixes, seed, weights };
}
