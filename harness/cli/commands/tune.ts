import type { Command } from 'commander';
import { InputError } from '../../base/errors.ts';
import { parseDuration } from '../../base/input/duration.ts';
import { newResultFolder } from '../../report/result-folder.ts';
import { formatTuning } from '../../report/tuning.ts';
import { TUNING_DEFAULTS, tune } from '../../workflows/tune/tune.ts';
import { addExecutorOptions, type BatchFlags, withProgress } from '../batch-run.ts';
import { addContestOptions, type ContestFlags, contestOf } from '../contest-options.ts';
import { refuseTracesAsPolicies } from '../misplaced-traces.ts';
import { countParser } from '../options.ts';
import { print, printJson } from '../output.ts';

interface Flags extends BatchFlags, ContestFlags {
  readonly candidates?: number;
  readonly maxTime?: number;
  readonly holdOut?: number;
  readonly confirm?: number;
  readonly json?: boolean;
}

function parseShare(text: string): number {
  const [, number, percent] = /^(\d*\.?\d+)\s*(%?)$/.exec(text.trim()) ?? [];
  if (!number) throw new InputError(`--hold-out: "${text}" is not a share. Write it like 0.25 or 25%.`);
  return Number(number) / (percent ? 100 : 1);
}

async function tuneAndPrint(policies: string[], flags: Flags): Promise<void> {
  refuseTracesAsPolicies(policies);
  if (policies.length > 1)
    throw new InputError(`tune takes one policy, and ${policies.length} were given. Tune each by itself.`);
  const { candidates, maxTime: seconds, holdOut, confirm, out = newResultFolder() } = flags;
  const tuning = { ...contestOf(flags), policy: policies[0], candidates, seconds, holdOut, confirm };
  const report = await withProgress({ ...flags, cache: true }, {}, (evaluation) =>
    tune(tuning, { ...evaluation, out }),
  );
  if (flags.json) printJson({ ...report, out });
  else print(formatTuning(report, out));
}

export function register(program: Command): void {
  const { candidates, holdOut, confirm } = TUNING_DEFAULTS;
  const command = program
    .command('tune')
    .description("search a policy's parameters for the best contest score inside the budget")
    .usage('[options] <policy>')
    .argument('<policy...>', "a built-in or a file; 'entry.cc:A=1..8,B=0|2' names values to try, and B=2 fixes one");
  addContestOptions(command, 'seeds the search, the mixes and the choice of programs to hold out')
    .option(
      '--candidates <n>',
      `the most to screen (default: ${candidates}, or any number with --max-time)`,
      countParser('--candidates', 1),
    )
    .option('--max-time <duration>', 'start no round of the search after this long, such as 2h', (text) =>
      parseDuration(text, '--max-time'),
    )
    .option('--hold-out <share>', `of the programs, to keep out of the search (default: ${holdOut})`, parseShare)
    .option('--confirm <n>', `how many of the best get exact runs (default: ${confirm})`, countParser('--confirm', 1))
    .option('-o, --out <dir>', 'the folder for the table and the plot (default: results/<id>)')
    .option('--json', 'print the outcome as JSON');
  addExecutorOptions(command).action(tuneAndPrint);
}
