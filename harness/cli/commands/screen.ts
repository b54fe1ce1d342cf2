import { type Command, Option } from 'commander';
import { RunError } from '../../base/errors.ts';
import { formatScreening, screeningCsv } from '../../report/screening.ts';
import type { ScreenFailure } from '../../study/score/screening.ts';
import { screen } from '../../workflows/screen/screen.ts';
import { parseSmallCache } from '../../workflows/screen/small-cache.ts';
import type { WorkloadOptions } from '../../workflows/screen/workloads.ts';
import {
  configOption,
  formatOption,
  instructionsOption,
  repeatable,
  seedOption,
  simulatorOption,
  warmupOption,
} from '../options.ts';
import { print, printJson, warn } from '../output.ts';

interface Flags extends Omit<WorkloadOptions, 'traces'> {
  readonly policy?: string[];
  readonly train?: string[];
  readonly cache: boolean;
  readonly csv?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command('screen')
    .description("count many policies' LLC misses, untimed, beside LRU's and Belady's")
    .argument('<trace...>', 'files, folders or globs; on a multi-core config, a trace a core')
    .addOption(configOption())
    .addOption(simulatorOption())
    .option('-p, --policy <policy>', 'a built-in, a file, a sweep, or all; may be repeated', repeatable)
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .addOption(seedOption())
    .addOption(formatOption())
    .option('--train <trace>', "what a policy's profile pass studies; once a core", repeatable)
    .option('--small-cache <SETSxWAYSxBYTES>', 'feed every load and store to this cache instead', parseSmallCache)
    .option('--allow-over-budget', 'always so here: such a policy is screened, marked')
    .option('--no-cache', 'neither read nor keep recordings and decoded traces')
    .addOption(new Option('--csv', 'print the rows as CSV').conflicts('json'))
    .option('--json', 'print the result as JSON')
    .action(screenAndPrint);
}

function describeFailure({ policy, workload, cause }: ScreenFailure): string {
  return `${policy} failed${workload === null ? '' : ` on ${workload}`}: ${cause}`;
}

async function screenAndPrint(traces: string[], flags: Flags): Promise<void> {
  // Through the environment, so that it reaches a policy's own process too.
  if (!flags.cache) process.env.CACHECUP_CACHE_LIMIT = '0';
  const report = await screen({
    ...flags,
    traces,
    policies: flags.policy,
    training: flags.train,
    onProgress(step, workload) {
      if (step === 'recording' || process.stderr.isTTY) process.stderr.write(`${step} ${workload}\n`);
    },
    onWarning: warn,
    onOutput: (text) => process.stderr.write(text),
  });
  if (flags.json) printJson(report);
  else if (flags.csv) process.stdout.write(screeningCsv(report));
  else print(formatScreening(report));
  if (report.failures.length > 0) throw new RunError(report.failures.map(describeFailure).join('\n'));
}
