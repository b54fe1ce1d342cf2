import type { Clock } from '../../policy/contract.ts';
import { moduleOf } from '../../policy/replacement-module.ts';
import { STOCK_MODULES } from './config/machine.ts';
import { CoreTally } from './host/core-tally.ts';
import { Counters } from './host/counters.ts';
import { type Engine, instantiateEngine } from './host/engine.ts';
import type { LlcManager } from './host/llc-manager.ts';
import { moduleManager } from './host/module-manager.ts';
import { runPhase } from './host/phase.ts';
import { policyManager } from './host/policy-manager.ts';
import { specOf } from './host/spec.ts';
import { TraceFeed } from './host/trace-feed.ts';
import type { ChampSimOptions } from './options.ts';
import type { ChampSimResult } from './result.ts';

/** Builds ChampSim's machine, and runs its warm-up and its measured phase. */
export async function runChampSim(options: ChampSimOptions): Promise<ChampSimResult> {
  const { machine, sources, policy, instructions, report = () => {}, start = { instructions: 0, cycles: 0 } } = options;
  let built: Engine | undefined;
  let isWarmup = true;
  // A policy may read the clock while it is built, which is before the engine is.
  const clock: Clock = {
    cycle: () => built?.llcCycle() ?? start.cycles,
    instructions: (core) => (built && core in sources ? built.retired(core) : start.instructions),
  };
  const llc = managerOf(policy, clock, { engine: () => engine, isWarmup: () => isWarmup });
  const engine: Engine = instantiateEngine(specOf(machine, llc, start), llc, {
    onWrap: (core) => tallies[core].noteWrap(),
    onMilestone: (core) => tallies[core].noteMilestone(),
    onBackwardReturn: (core) => report({ kind: 'backward-return', core }),
    onPagesReused: () => report({ kind: 'pages-reused' }),
  });
  engine.build();
  built = engine;

  const counters = new Counters(engine, machine, llc.cache);
  const feeding = { repeats: instructions !== null, withHistory: typeof policy !== 'string' && !!policy.withHistory };
  const feeds = sources.map((source, core) => new TraceFeed(engine, core, source, feeding));
  const tallies = sources.map((_, core) => new CoreTally(core, engine, counters, { ...options, report }));
  const simulation = { machine, engine, counters, feeds, tallies, report };
  await runPhase(simulation, 'warmup', options.warmup);
  isWarmup = false;
  await runPhase(simulation, 'measured', instructions ?? Infinity);
  const totals = tallies.map((tally) => tally.counts());
  return { cores: tallies.map((tally, core) => tally.result ?? totals[core]), totals, ...counters.ofMemory() };
}

function managerOf(
  policy: ChampSimOptions['policy'],
  clock: Clock,
  { engine, isWarmup }: { engine(): Engine; isWarmup(): boolean },
): LlcManager {
  if (typeof policy === 'string') return { spec: { llcReplacement: STOCK_MODULES.indexOf(policy) } };
  const built = policy.build(clock);
  const module = moduleOf(built.policy);
  return module
    ? moduleManager(built, module, policy.onAccess, isWarmup)
    : policyManager(built, policy.onAccess, engine);
}
