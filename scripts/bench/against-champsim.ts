import { withoutTimes } from '../../harness/machines/champsim/testing/comparable.ts';
import { champSimFlags } from '../champsim/executable.ts';
import type { KitRun } from '../kit/executable.ts';
import { type Duel, measureDuels } from './duel.ts';
import { measure, measureCachecup, type Usage } from './measure.ts';
import type { Bench } from './suite.ts';
import { nameOf, runsOf } from './workloads.ts';

const WARMUP_SHARE = 0.1;
/** In a mix the faster cores run on until the slowest is done, which takes ChampSim many times as long. */
const MIX_SHARE = 0.25;

/** The result is all that was printed, so every cache's counts. */
function outcomeOf(usage: Usage): Usage & { result: string; simulated: number } {
  const phases = [...usage.stdout.matchAll(/^\w+ complete CPU \d+ instructions: (\d+)/gm)];
  const simulated = phases.reduce((sum, [, count]) => sum + Number(count), 0);
  return { ...usage, result: withoutTimes(usage.stdout), simulated };
}

/** The traces that the kit's single-core or four-core suite runs, on ChampSim's stock machine under its LRU. */
export function againstChampSim(cores: 1 | 4, bench: Bench): Promise<string> {
  const [config, executable] = cores === 1 ? ['champsim', bench.champsim] : ['champsim-4core', bench.champsim4core];
  const length = bench.champsimLength * (cores === 1 ? 1 : MIX_SHARE);
  const warmup = Math.round(length * WARMUP_SHARE);
  const duelOf = (run: KitRun): Duel => {
    const flags = champSimFlags({ ...run, flags: run.flags?.includes('-cloudsuite') ? ['--cloudsuite'] : [] });
    return {
      config,
      workload: nameOf(run),
      ours: (cache) => measureCachecup(['champsim', '--config', config, ...flags], cache).then(outcomeOf),
      theirs: executable === undefined ? undefined : () => measure([executable, ...flags], {}).then(outcomeOf),
    };
  };
  const runs = runsOf([cores === 1 ? 1 : 3], { warmup, instructions: Math.round(length) - warmup });
  return measureDuels('ChampSim', runs.map(duelOf), bench);
}
