import { basename } from 'node:path';
import { packagePath } from '../../harness/base/paths.ts';
import { referenceCases } from '../../harness/testing/reference.ts';
import { sharedPath } from '../../harness/testing/requirements.ts';
import type { KitRun } from '../kit/executable.ts';

export interface Lengths {
  readonly warmup: number;
  readonly instructions: number;
}

const MIX = ['hashjoin', 'pagerank', 'search', 'stencil'];
/** It would wrap many times in a run, which would flatter a first run. */
const SHORT_TRACE = /caws/;

const bundled = (name: string): string => packagePath('traces', `${name}.trace.xz`);

/** The long reference cases of these configs, at their own lengths. Without the reference data, the bundled traces. */
export function referenceRuns(configs: readonly number[]): KitRun[] {
  const cases = referenceCases('long.json').filter(({ config }) => configs.includes(config));
  if (cases.length > 0)
    return cases.map((kitCase) => ({ ...kitCase, traces: kitCase.traces.map((path) => sharedPath(path)) }));
  return configs.flatMap((config) => {
    const groups = config === 3 || config === 4 ? [MIX] : [...MIX, 'matmul'].map((name) => [name]);
    return groups.map((names) => ({ config, traces: names.map(bundled), warmup: 1e6, instructions: 3e6 }));
  });
}

export function runsOf(configs: readonly number[], { warmup, instructions }: Lengths): KitRun[] {
  return referenceRuns(configs)
    .filter(({ traces }) => !SHORT_TRACE.test(basename(traces[0])))
    .map((run) => ({ ...run, warmup, instructions }));
}

export function nameOf({ traces }: KitRun): string {
  return traces.map((path) => basename(path).replace(/\.\w*trace\.\w+$/, '')).join('+');
}
