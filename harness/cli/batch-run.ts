import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../base/errors.ts';
import { defaultJobs } from '../base/host/jobs.ts';
import { newResultFolder } from '../report/result-folder.ts';
import { formatTable } from '../report/table.ts';
import type { EvaluationOptions } from '../study/evaluators/evaluator.ts';
import type { Executor, Run } from '../study/executors/executor.ts';
import { localExecutor } from '../study/executors/local-executor.ts';
import { type SlurmSettings, slurmExecutor } from '../study/executors/slurm/executor.ts';
import type { Experiment } from '../study/experiment.ts';
import type { Scores, SummaryRow } from '../study/score/scores.ts';
import { runBatch } from '../workflows/batch/batch.ts';
import { BatchProgress, countOf } from './batch-progress.ts';
import { countParser, repeatable, timeoutOption } from './options.ts';
import { print } from './output.ts';

const SLURM_FLAGS = ['partition', 'account', 'time', 'memory', 'sbatch', 'maxRunning', 'runsPerTask'] as const;

export interface BatchFlags extends SlurmSettings {
  readonly out?: string;
  readonly jobs?: number;
  readonly cache: boolean;
  readonly executor?: 'local' | 'slurm';
  readonly timeout?: number;
}

function jobsOption(): Option {
  return new Option('-j, --jobs <n>', 'runs at a time (default: one a CPU, as memory allows)').argParser(
    countParser('--jobs', 1),
  );
}

export function addLocalOptions(command: Command): Command {
  return command
    .option('-o, --out <dir>', 'the result folder (default: results/<id>)')
    .addOption(jobsOption())
    .option('--no-cache', 'simulate every run again, stored or not');
}

/** The options of a command that runs a batch. */
export function addBatchOptions(command: Command): Command {
  return addClusterOptions(addLocalOptions(command));
}

/** The options of a command that hands work to an executor, but writes no result folder. */
export function addExecutorOptions(command: Command): Command {
  return addClusterOptions(command.addOption(jobsOption()));
}

function addClusterOptions(command: Command): Command {
  return command
    .addOption(timeoutOption())
    .addOption(new Option('--executor <name>', 'where to run').choices(['local', 'slurm']).default('local'))
    .option('--partition <name>', 'the Slurm partition')
    .option('--account <name>', 'the Slurm account')
    .option('--time <limit>', "Slurm's time limit for a run")
    .option('--memory <size>', "Slurm's memory for a run")
    .option('--sbatch <option>', 'another option for sbatch, as in --sbatch=--qos=long (repeatable)', repeatable)
    .option('--max-running <n>', 'the most Slurm tasks to run at one time', countParser('--max-running', 1))
    .option('--runs-per-task <n>', 'runs side by side in a Slurm task', countParser('--runs-per-task', 1));
}

function chooseExecutor(slurm: SlurmSettings | undefined, flags: BatchFlags): Executor {
  const given = SLURM_FLAGS.filter((key) => flags[key] !== undefined);
  if (flags.executor === 'slurm') {
    return slurmExecutor({ ...slurm, ...Object.fromEntries(given.map((key) => [key, flags[key]])) });
  }
  const flag = given[0]?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  if (flag) throw new InputError(`--${flag} is for Slurm. Add --executor slurm, or leave it out.`);
  return localExecutor(flags.jobs);
}

/** Ctrl-C ends the process as usual until runs start. From then on it first stops them. */
class InterruptibleProgress extends BatchProgress {
  readonly interruption = new AbortController();
  private readonly interrupt = (signal: NodeJS.Signals): void => this.interruption.abort(signal);

  override onStart(missing: readonly Run[], stored: number, noun?: string): void {
    for (const signal of ['SIGINT', 'SIGTERM']) process.off(signal, this.interrupt).once(signal, this.interrupt);
    super.onStart(missing, stored, noun);
  }

  override stop(): void {
    for (const signal of ['SIGINT', 'SIGTERM']) process.off(signal, this.interrupt);
    super.stop();
    if (!this.interruption.signal.aborted) return;
    this.onNote('cachecup: Interrupted. Finished runs are kept: repeat the command to resume.');
    // Ending by the signal, not by an exit code, also stops a shell loop around the command.
    process.kill(process.pid, this.interruption.signal.reason);
  }
}

export interface FlaggedEvaluation extends EvaluationOptions {
  readonly reporter: BatchProgress;
  /** How many processes run here at a time. */
  readonly jobs: number;
  readonly timeoutSeconds: number | undefined;
}

/** Does `work` where the flags say, with its progress and failures on stderr. */
export function withProgress<Result>(
  flags: BatchFlags,
  { slurm, timeoutSeconds }: Pick<Experiment, 'slurm' | 'timeoutSeconds'>,
  work: (evaluation: FlaggedEvaluation) => Promise<Result>,
): Promise<Result> {
  const reporter = new InterruptibleProgress();
  return work({
    executor: chooseExecutor(slurm, flags),
    jobs: flags.executor === 'slurm' ? 1 : (flags.jobs ?? defaultJobs()),
    noCache: !flags.cache,
    signal: reporter.interruption.signal,
    reporter,
    timeoutSeconds: flags.timeout ?? timeoutSeconds,
  }).finally(() => reporter.stop());
}

/** Runs a batch. A failed run makes the exit code 1. */
export async function runWithProgress(
  experiment: Experiment,
  flags: BatchFlags,
): Promise<{ scores: Scores; out: string }> {
  const out = flags.out ?? newResultFolder();
  const run = ({ timeoutSeconds, ...evaluation }: FlaggedEvaluation): Promise<Scores> =>
    runBatch({ ...experiment, timeoutSeconds }, { ...evaluation, out });
  const scores = await withProgress(flags, experiment, run);
  if (scores.failures.length > 0) {
    process.stderr.write(
      `cachecup: ${countOf(scores.failures.length, 'run')} failed. See ${join(out, 'failures.csv')}.\n`,
    );
    process.exitCode = 1;
  }
  return { scores, out };
}

function summaryCells(row: SummaryRow): (string | number)[] {
  const { config, policy, geomean, interval, workloads, storageBits, verdict } = row;
  return [
    config,
    policy,
    geomean?.toFixed(4) ?? '-',
    interval ? `${interval.low.toFixed(4)} to ${interval.high.toFixed(4)}` : '-',
    workloads,
    storageBits === Infinity ? 'unbounded' : (storageBits?.toLocaleString('en-US') ?? '-'),
    row.failedRuns > 0 ? `${verdict}; ${countOf(row.failedRuns, 'run')} failed` : verdict,
  ];
}

/** Each config's policies, best first. */
export function printSummary({ scores, out }: { scores: Scores; out: string }): void {
  const configs = [...new Set(scores.summary.map(({ config }) => config))];
  const ranked = scores.summary.toSorted(
    (a, b) => configs.indexOf(a.config) - configs.indexOf(b.config) || (b.geomean ?? 0) - (a.geomean ?? 0),
  );
  const header = ['config', 'policy', 'over LRU', '95% interval', 'workloads', 'bits', 'verdict'];
  print(`${formatTable(header, ranked.map(summaryCells))}\n\nResults are in ${out}`);
}
