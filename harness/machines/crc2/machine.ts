import type { InstructionSource, MachineRun } from '../model.ts';
import type { MachineResult, Position } from '../result.ts';
import { type Core, createCore } from './core.ts';
import { createLlcLines } from './llc-lines.ts';
import { Phases } from './phases.ts';
import { createSharedPart, type SharedPart } from './shared-part.ts';
import { Tally } from './tally.ts';
import { Watchdog } from './watchdog.ts';

/** How often the watchdog looks, at the least. */
const CYCLES_PER_STRETCH = 2 ** 20;

export interface MachineOptions extends MachineRun {
  /** Where the counters start, as if the run had already gone that far. `warmup` counts from 0 all the same. */
  readonly start?: Position;
}

/** Builds the machine and runs it until every core has finished. */
export async function runMachine(options: MachineOptions): Promise<MachineResult> {
  const { config, sources, seed, warmup, instructions, onAccess, report = () => {}, withHistory = false } = options;
  const { start = { cycle: 0, instructions: 0 }, interval = Infinity } = options;
  let shared: SharedPart | undefined;
  const tallies: Tally[] = [];
  // A policy may read the clock while it is built, which is before the engine is.
  const cycle = (): number => shared?.cycle() ?? start.cycle;
  const policy = options.buildPolicy({ cycle, instructions: (core) => tallies[core]?.retired ?? start.instructions });
  const llc = createLlcLines({ cores: config.cores, policy, onAccess, shared: () => engine });
  const engine = createSharedPart(config, llc.contents);
  engine.build(start.cycle, llc.followsStreams, policy.policy.sideBuffer !== undefined);
  shared = engine;

  const cores = sources.map((_, id) => {
    const events = {
      onWrap: () => phases.noteWrap(id),
      onMilestone: () => phases.check(id),
      onHunger: engine.pause,
    };
    return createCore({ id, config, shared: engine, seed, withHistory, events });
  });
  tallies.push(...cores.map((core, id) => new Tally(core, start.instructions, () => engine.lastTurnOf(id))));
  const held = new Set<number>();
  const phases = new Phases({
    cycle,
    llc,
    tallies,
    warmup,
    instructions,
    interval,
    report,
    onAnyWarm() {
      for (const core of cores) core.heedMispredictions();
    },
    onEarlyWarm(id) {
      if (!config.holdWarmCores) return;
      held.add(id);
      cores[id].hold();
    },
    onAllWarm() {
      for (const part of [engine, ...cores]) part.endWarmup();
      for (const id of held) {
        cores[id].release();
        engine.wakeCore(id);
      }
      held.clear();
    },
    onAllFinished: engine.pause,
  });
  const watchdog = new Watchdog(tallies, start.cycle);

  while (!phases.isFinished) {
    for (const [id, core] of cores.entries()) await feed(core, sources[id], phases);
    watchdog.check(cycle(), (id) => held.has(id));
    engine.run(CYCLES_PER_STRETCH);
  }
  return phases.result();
}

async function feed(core: Core, source: InstructionSource, phases: Phases): Promise<void> {
  while (core.isHungry()) {
    const { block, wrapped } = await source.next();
    core.supply(block, wrapped);
    phases.noteSupply(block.instructions.length, wrapped);
  }
}
