import { asReference } from '../../harness/testing/reference.ts';
import type { KitRun } from '../kit/executable.ts';
import { type Duel, measureDuels } from './duel.ts';
import { type MeasuredRun, measureKit, measureRun } from './measure.ts';
import type { Bench } from './suite.ts';
import { nameOf } from './workloads.ts';

const withResult = <Run extends MeasuredRun>(run: Run): Run & { result: unknown } => ({
  ...run,
  result: asReference(run.cores),
});

export function againstKit(runs: readonly KitRun[], bench: Bench): Promise<string> {
  const { kit } = bench;
  const duelOf = (run: KitRun): Duel => ({
    config: run.config,
    workload: nameOf(run),
    ours: (cache) => measureRun(run, cache).then(withResult),
    theirs: kit === undefined ? undefined : () => measureKit(run, kit).then(withResult),
  });
  return measureDuels('kit', runs.map(duelOf), bench);
}
