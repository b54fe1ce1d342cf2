import { InputError } from '../base/errors.ts';
import { parseCount } from '../base/input/count.ts';
import { TO_THE_END } from '../machines/model.ts';
import { modelOf } from '../machines/models.ts';
import type { Workload } from './request.ts';

const MOST_SEED = 2 ** 32 - 1;

export function seedOf({ config, traces, seed }: Pick<Workload, 'config' | 'traces' | 'seed'>): number {
  return seed ?? modelOf(config).seedOf(traces);
}

export function checkWorkload({ config, traces, warmup, instructions, seed }: Workload): void {
  if (traces.length !== config.cores) {
    const cores = config.cores === 1 ? '1 core' : `${config.cores} cores`;
    const given = traces.length === 1 ? '1 trace was' : `${traces.length} traces were`;
    throw new InputError(
      `${config.name} has ${cores}, but ${given} given. Give a trace for each core, or another config.`,
    );
  }
  if (instructions === TO_THE_END && config.cores > 1) {
    throw new InputError(`instructions: "all" is for one core, and ${config.name} has ${config.cores}. Give a count.`);
  }
  parseCount(warmup, 'warmup');
  parseCount(instructions, 'instructions', 1);
  if (seed !== undefined && parseCount(seed, 'seed') > MOST_SEED) {
    throw new InputError(`seed: ${seed} is too large. Give one from 0 to ${MOST_SEED}.`);
  }
}
