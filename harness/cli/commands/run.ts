import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { formatIntervals, formatRun } from '../../report/run-table.ts';
import { type RunOptions, run } from '../../workflows/run.ts';
import {
  configOption,
  countParser,
  formatOption,
  instructionsOption,
  repeatable,
  seedOption,
  simulatorOption,
  timeoutOption,
  warmupOption,
} from '../options.ts';
import { print, printJson, warn } from '../output.ts';

interface Flags extends Omit<RunOptions, 'traces'> {
  readonly train?: string[];
  readonly timeout?: number;
  readonly cache: boolean;
  readonly csv?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  program
    .command('run')
    .description('run one simulation, a trace a core')
    .argument('<trace...>')
    .addOption(configOption())
    .addOption(simulatorOption())
    .option(
      '-p, --policy <policy>',
      "a built-in or a file, with any :key=value,... (default: lru, or a ChampSim config's own)",
    )
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .addOption(seedOption())
    .addOption(formatOption())
    .option('--train <trace>', "what a policy's profile pass studies; once a core", repeatable)
    .option('--allow-over-budget', 'run a policy that is over budget, marked')
    .addOption(timeoutOption())
    .option('--no-cache', 'neither read nor keep decoded traces')
    .option('--interval <count>', 'also give the counts for every so many instructions', countParser('--interval'))
    .addOption(new Option('--csv', 'print a row for each core and interval as CSV').conflicts('json'))
    .option('--json', 'print the result as JSON')
    .action(runAndPrint);
}

async function runAndPrint(traces: string[], flags: Flags): Promise<void> {
  // Through the environment, so that it reaches a policy's own process too.
  if (!flags.cache) process.env.CACHECUP_CACHE_LIMIT = '0';
  const report = await run({
    ...flags,
    traces,
    training: flags.train,
    timeoutSeconds: flags.timeout,
    onWarning: warn,
    onOutput: (text) => process.stderr.write(text),
  });
  if (flags.json) {
    printJson(report);
    return;
  }
  if (flags.csv) {
    const { intervalsCsv } = await import('../../report/csv-counts.ts');
    const whole = report.cores.map((counts, core) => ({ core, interval: 0, ...counts }));
    process.stdout.write(intervalsCsv(report.intervals ?? whole));
    return;
  }
  const names = traces.map((path) => basename(path));
  print(`${report.policy} (${report.verdict}) on ${report.config}, seed ${report.seed}\n\n${formatRun(report, names)}`);
  if (report.intervals) print(`\n${formatIntervals(report.intervals)}`);
}
