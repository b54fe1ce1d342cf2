import { Foresight } from '../../harness/llc/stream/foresight.ts';
import { profileOf } from '../../harness/llc/stream/replay.ts';
import { needsFuture } from '../../harness/policy/capabilities.ts';
import type { PolicyDefinition } from '../../harness/policy/contract.ts';
import { type BenchOptions, benchConfig, type Outcome, PolicyBench, requestFor, type Touch } from './bench.ts';

/** A tag to load in set 0, or a tag and how it is touched. */
export type Step = number | (Touch & { readonly tag: number; readonly isWarmup?: boolean });

export interface ForeseenRun {
  readonly bench: PolicyBench;
  readonly outcomes: readonly Outcome[];
  readonly hits: number;
}

const spelledOut = (step: Step): Exclude<Step, number> => (typeof step === 'number' ? { tag: step } : step);

export function foresightOf(steps: readonly Step[], options: BenchOptions = {}): Foresight {
  const config = benchConfig(options);
  const accesses = steps.map(spelledOut).map((step) => ({
    ...requestFor(step.tag, step, config.llc.sets, options.lineBytes),
    isWarmup: step.isWarmup,
  }));
  return new Foresight(accesses, config, options.lineBytes);
}

/** Plays steps to a policy that needs their future or a profile pass, which trains on `training` or else on them. */
export function playForeseen(
  definition: PolicyDefinition,
  steps: readonly Step[],
  options: BenchOptions & { readonly training?: readonly Step[] } = {},
): ForeseenRun {
  const foresight = foresightOf(steps, options);
  const bench = new PolicyBench(definition, {
    ...options,
    future: needsFuture(definition) ? foresight.future : undefined,
    profile: profileOf(
      definition,
      options.params,
      options.training ? foresightOf(options.training, options) : foresight,
    ),
  });
  const outcomes = steps.map(spelledOut).map((step, position) => {
    foresight.seek(position);
    return bench.touch(step.tag, step);
  });
  return { bench, outcomes, hits: outcomes.filter(({ hit }) => hit).length };
}
