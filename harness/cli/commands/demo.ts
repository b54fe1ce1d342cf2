import type { Command } from 'commander';
import { packagePath } from '../../base/paths.ts';
import { loadExperiment } from '../../study/file/load.ts';
import { addLocalOptions, type BatchFlags, printSummary, runWithProgress } from '../batch-run.ts';
import { warn } from '../output.ts';

async function demo(flags: BatchFlags): Promise<void> {
  const experiment = await loadExperiment(packagePath('configs', 'experiments', 'demo.json'), warn);
  printSummary(await runWithProgress(experiment, flags));
}

export function register(program: Command): void {
  addLocalOptions(program.command('demo').description('hold a small contest on the bundled traces')).action(demo);
}
