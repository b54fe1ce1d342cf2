import { type Command, Option } from 'commander';
import { InputError, RunError } from '../../base/errors.ts';
import { formatPcLosses, pcLossesCsv } from '../../report/pc-losses.ts';
import { formatScreening, screeningCsv } from '../../report/screening.ts';
import type { Experiment } from '../../study/experiment.ts';
import type { ScreenFailure, ScreenReport } from '../../study/score/screening.ts';
import { type ScreenExperimentOptions, screen, screenExperiment } from '../../workflows/screen/screen.ts';
import { parseSmallCache } from '../../workflows/screen/small-cache.ts';
import type { WorkloadOptions } from '../../workflows/screen/workloads.ts';
import { addExecutorOptions, type BatchFlags, withProgress } from '../batch-run.ts';
import {
  configOption,
  countParser,
  formatOption,
  instructionsOption,
  repeatable,
  seedOption,
  simulatorOption,
  warmupOption,
} from '../options.ts';
import { print, printJson, warn } from '../output.ts';

interface Flags extends Omit<WorkloadOptions, 'traces'>, BatchFlags {
  readonly policy?: string[];
  readonly train?: string[];
  readonly pcs?: number;
  readonly csv?: boolean;
  readonly json?: boolean;
}

export function register(program: Command): void {
  const command = program
    .command('screen')
    .description("count many policies' LLC misses and estimate their speedups, beside LRU's and Belady's")
    .argument('<trace...>', 'files, folders or globs; on a multi-core config, a trace a core; or one experiment file')
    .addOption(configOption())
    .addOption(simulatorOption())
    .option('-p, --policy <policy>', 'a built-in, a file, a sweep, or all; may be repeated', repeatable)
    .addOption(warmupOption())
    .addOption(instructionsOption())
    .addOption(seedOption())
    .addOption(formatOption())
    .option('--train <trace>', "what a policy's profile pass studies; once a core", repeatable)
    .option('--small-cache <SETSxWAYSxBYTES>', 'feed every load and store to this cache instead', parseSmallCache)
    .option('--pcs <count>', 'list so many pcs on which each policy loses most to Belady', countParser('--pcs', 1))
    .option('--allow-over-budget', 'always so here: such a policy is screened, marked')
    .option('--no-cache', 'neither read nor keep LLC streams, results and decoded traces')
    .addOption(new Option('--csv', 'print the rows as CSV; with --pcs, the pcs').conflicts('json'))
    .option('--json', 'print the result as JSON');
  addExecutorOptions(command).action(screenAndPrint);
}

function describeFailure({ policy, workload, cause }: ScreenFailure): string {
  return `${policy} failed${workload === null ? '' : ` on ${workload}`}: ${cause}`;
}

/** What an experiment file says for itself. */
const WORKLOAD_FLAGS = ['config', 'simulator', 'warmup', 'instructions', 'seed', 'format', 'train', 'smallCache'];

async function experimentIn(paths: readonly string[], command: Command): Promise<Experiment | undefined> {
  const file = paths.find((path) => /\.jsonc?$/i.test(path));
  if (!file) return undefined;
  const isGiven = (name: string): boolean =>
    WORKLOAD_FLAGS.includes(name) && command.getOptionValueSource(name) === 'cli';
  const extra =
    paths.find((path) => path !== file) ?? command.options.find((option) => isGiven(option.attributeName()))?.long;
  if (extra)
    throw new InputError(`${file} is an experiment, which says what to run. Leave out ${extra}, or edit the file.`);
  return (await import('../../study/file/load.ts')).loadExperiment(file, warn);
}

async function screenAndPrint(traces: string[], flags: Flags, command: Command): Promise<void> {
  // Through the environment, so that it reaches a policy's own process too.
  if (!flags.cache) process.env.CACHECUP_CACHE_LIMIT = '0';
  const experiment = await experimentIn(traces, command);
  const report = await withProgress(flags, experiment ?? {}, (evaluation): Promise<ScreenReport> => {
    const { reporter } = evaluation;
    const options: ScreenExperimentOptions = {
      ...evaluation,
      policies: flags.policy,
      pcs: flags.pcs,
      onProgress: (step, workload) => step === 'recording' && reporter.onNote(`${step} ${workload}`),
      onWarning: (message) => reporter.onWarning(message),
      onOutput: (text) => process.stderr.write(text),
    };
    if (experiment) return screenExperiment(experiment, options);
    return screen({ ...flags, ...options, executor: options.executor, traces, training: flags.train });
  });
  const { pcLosses } = report;
  if (flags.json) printJson(report);
  else if (flags.csv) process.stdout.write(pcLosses ? pcLossesCsv(pcLosses) : screeningCsv(report));
  else print(formatScreening(report) + (pcLosses ? `\n\n${formatPcLosses(pcLosses)}` : ''));
  if (report.failures.length > 0) throw new RunError(report.failures.map(describeFailure).join('\n'));
}
