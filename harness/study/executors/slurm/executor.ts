import type { Executor } from '../executor.ts';
import { requestOf } from './request.ts';
import type { SlurmSettings } from './settings.ts';

export type { SlurmSettings };

const DEFAULT_POLL_SECONDS = 15;

/** Runs on a Slurm cluster whose nodes see the store, the inputs, Node and this package at the same paths. */
export function slurmExecutor(settings: SlurmSettings = {}): Executor {
  const pollMs = 1000 * (settings.pollSeconds ?? DEFAULT_POLL_SECONDS);
  return {
    async execute(runs, execution) {
      const request = requestOf(settings);
      if (runs.length === 0) return;
      // Loaded late, since it brings in zx.
      const { Campaign } = await import('./campaign.ts');
      await new Campaign(runs, execution, request, pollMs).carryOut();
    },
  };
}
