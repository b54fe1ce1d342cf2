import type { Executor } from '../executor.ts';
import type { SlurmSettings } from './settings.ts';

export type { SlurmSettings };

/** Runs on a Slurm cluster whose nodes see the store, the inputs, Node and this package at the same paths. */
export function slurmExecutor(settings: SlurmSettings = {}): Executor {
  return {
    async execute(runs, execution) {
      if (runs.length === 0) return;
      // Loaded late, since it brings in zx.
      const { Campaign } = await import('./campaign.ts');
      await new Campaign(runs, execution, settings).carryOut();
    },
  };
}
