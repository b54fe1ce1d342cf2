import type { BuiltPolicy } from '../../llc/build.ts';
import type { ManagedCacheHooks } from '../../llc/managed-cache.ts';
import type { Config } from '../../policy/config.ts';
import type { Clock as PolicyClock } from '../../policy/contract.ts';
import type { Block } from '../../trace/decoded/block.ts';
import type { MachineEvent, MachineResult, Position } from '../result.ts';
import { type Core, createCore } from './core.ts';
import { createLlcLines } from './llc-lines.ts';
import { Phases } from './phases.ts';
import { createSharedPart, type SharedPart } from './shared-part.ts';
import { Tally } from './tally.ts';
import { Watchdog } from './watchdog.ts';

/** How often the watchdog looks, at the least. */
const CYCLES_PER_STRETCH = 2 ** 20;

/** A core's endless stream of instructions. */
export interface InstructionSource {
  /** `wrapped` says that the trace starts again with this block. */
  next(): Promise<{ block: Block; wrapped: boolean }>;
}

export interface MachineOptions {
  readonly config: Config;
  readonly sources: readonly InstructionSource[];
  readonly warmup: number;
  readonly instructions: number;
  readonly seed: number;
  /** Asks for an `interval` event after every so many measured instructions of a core. */
  readonly interval?: number;
  buildPolicy(clock: PolicyClock): BuiltPolicy;
  readonly report?: (event: MachineEvent) => void;
  readonly onAccess?: ManagedCacheHooks['onAccess'];
  /** Makes requests carry branch history and instruction-stream bits. */
  readonly withHistory?: boolean;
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
  engine.build(start.cycle, llc.followsStreams);
  shared = engine;

  const cores = sources.map((_, id) => {
    const events = {
      onWrap: () => phases.noteWrap(id),
      onMilestone: () => phases.check(id),
      onHunger: engine.pause,
    };
    return createCore({ id, config, shared: engine, seed, withHistory, events });
  });
  tallies.push(...cores.map((core) => new Tally(core, start.instructions)));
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
    for (const [id, core] of cores.entries()) await feed(core, sources[id]);
    watchdog.check(cycle(), (id) => held.has(id));
    engine.run(CYCLES_PER_STRETCH);
  }
  return phases.result();
}

async function feed(core: Core, source: InstructionSource): Promise<void> {
  while (core.isHungry()) {
    const { block, wrapped } = await source.next();
    core.supply(block, wrapped);
  }
}
