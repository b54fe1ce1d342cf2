import type { PolicyRef } from '../../loaders/ref.ts';
import type { Config } from '../../policy/config.ts';
import { type RunResult, withRates } from '../../simulate/result.ts';
import { traceLabels } from '../../trace/find.ts';
import { type Experiment, measuredTraces } from '../experiment.ts';
import type { CheckedExperiment } from '../plan/check.ts';

const DIAGNOSTICS = {
  start: { instructions: 1001, cycle: 700 },
  turnover: { bypasses: 0, evictions: 20, deadEvictions: 10 },
  occupancy: { atStart: 0.75, atEnd: 1 },
};

export function syntheticPolicy(name: string): PolicyRef {
  return { label: name, kind: 'built-in', source: name, params: {}, digest: `digest of ${name}` };
}

/** An experiment as it is after its checks, for planning and scoring with no files. Each path is its own digest. */
export function syntheticExperiment(
  parts: Partial<Experiment> & { readonly configs: readonly Config[] },
): CheckedExperiment {
  const experiment = { policies: [], traces: [], mixes: [], warmup: 1000, instructions: 1000, ...parts };
  const judgement = { verdict: 'verified', ledger: [], bits: 100, budgetBits: 200, needs: [], findings: [] } as const;
  const labels = traceLabels([...measuredTraces(experiment), ...Object.values(experiment.training ?? {})]);
  return {
    experiment,
    lineup: [syntheticPolicy('lru'), ...experiment.policies].map((policy) => ({
      policy,
      admissions: experiment.configs.map(() => ({ judgement, warnings: [] })),
    })),
    traces: new Map([...labels].map(([path, label]) => [path, { label, digest: path, format: 'standard' }])),
  };
}

/** A result in which each core took these cycles for 1000 instructions, and had `misses` load misses. */
export function syntheticResult(cycles: readonly number[], misses = 10): RunResult {
  const none = { hits: 0, misses: 0 };
  const llc = { load: { hits: 5, misses }, rfo: none, prefetch: none, writeback: none };
  const totals = cycles.map((count) => ({ instructions: 1000, cycles: count, llc, wraps: 0, ...DIAGNOSTICS }));
  return { seed: 1, cores: totals.map(withRates), totals, statistics: {} };
}
