import type { Command } from 'commander';
import { formatTable } from '../../report/table.ts';
import type { Experiment } from '../../study/experiment.ts';
import { loadExperiment } from '../../study/file/load.ts';
import { previewBatch } from '../../workflows/batch/batch.ts';
import { BatchProgress, countOf } from '../batch-progress.ts';
import { addBatchOptions, type BatchFlags, printSummary, runWithProgress } from '../batch-run.ts';
import { print, warn } from '../output.ts';

interface Flags extends BatchFlags {
  readonly dryRun?: boolean;
  readonly allowOverBudget?: boolean;
}

async function printRuns(experiment: Experiment, flags: Flags): Promise<void> {
  const runs = await previewBatch(experiment, { noCache: !flags.cache, reporter: new BatchProgress() });
  const states = runs.map(({ run, isStored }) => (isStored ? 'stored' : run.fault ? 'cannot run' : 'to run'));
  const rows = runs.map(({ run: { contender, workload } }, index) => {
    return [contender.config, contender.policy, workload, contender.verdict, states[index]];
  });
  const tally = (state: string): string => `${states.filter((other) => other === state).length} ${state}`;
  print(formatTable(['config', 'policy', 'workload', 'verdict', 'state'], rows));
  print(`\n${countOf(runs.length, 'run')}: ${tally('stored')}, ${tally('to run')}`);
  if (states.includes('cannot run')) process.exitCode = 1;
}

async function batch(file: string, flags: Flags): Promise<void> {
  const loaded = await loadExperiment(file, warn);
  const experiment = { ...loaded, allowOverBudget: flags.allowOverBudget ?? loaded.allowOverBudget };
  if (flags.dryRun) await printRuns(experiment, flags);
  else printSummary(await runWithProgress(experiment, flags));
}

export function register(program: Command): void {
  const command = program
    .command('batch')
    .description('carry out every run that an experiment needs, then write the CSVs and the report')
    .argument('<experiment>', "an experiment file, or a result folder's manifest.json");
  addBatchOptions(command)
    .option('--allow-over-budget', 'run over-budget policies too, and mark them')
    .option('--dry-run', 'check the inputs and list the runs, but start none')
    .action(batch);
}
