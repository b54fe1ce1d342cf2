import type { Config } from '../config/config.ts';
import type { BuiltPolicy } from '../policy/build.ts';
import type { Clock as PolicyClock } from '../policy/contract.ts';
import type { ManagedCacheHooks } from '../policy/managed-cache.ts';
import type { Block } from '../trace/decoded/block.ts';
import { Clock } from './clock.ts';
import { type Core, createCore } from './core/core.ts';
import { Measurement } from './measurement.ts';
import { createSharedMemory } from './memory/shared-memory.ts';
import { privateModules, sharedModules } from './module-loader.ts';
import type { MachineEvent, MachineResult, Position } from './result.ts';
import type * as runLoops from './run-loop.ts';
import { Tally } from './tally.ts';
import { Watchdog } from './watchdog.ts';

const EPOCH_CYCLES = 2 ** 20;
/** Instructions a core. A shorter run would not earn back the time spent compiling. */
const WORTH_PRIVATE_MODULES = 1_000_000;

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
  const clock = new Clock(options.start?.cycle ?? 0);
  const length = warmup + instructions - (options.start?.instructions ?? 0);
  const load = length < WORTH_PRIVATE_MODULES ? sharedModules : privateModules;
  const pause = clock.alarm();
  const pauseNow = (): void => pause.ringBy(clock.now);
  const tallies = sources.map(() => new Tally(options.start?.instructions ?? 0, config.holdWarmCores));
  const policy = options.buildPolicy({ cycle: () => clock.cycle, instructions: (core) => tallies[core].retired });
  const shared = await createSharedMemory(config, clock, load, { policy, onAccess });
  const cores: Core[] = [];
  const held = new Set<number>();

  const measurement = new Measurement({
    clock,
    llc: shared.llcLines,
    tallies,
    warmup,
    instructions,
    report,
    onEarlyWarm(id) {
      if (!config.holdWarmCores) return;
      held.add(id);
      cores[id].hold();
    },
    onAllWarm() {
      for (const id of held) cores[id].release();
      held.clear();
    },
    onAllFinished: pauseNow,
  });
  for (const [id, tally] of tallies.entries()) {
    const events = {
      isAnyCoreWarm: () => measurement.isAnyCoreWarm,
      onWrap: () => measurement.noteWrap(id),
      onMilestone: () => measurement.check(id),
      onHunger: pauseNow,
    };
    cores.push(await createCore({ id, config, clock, load, shared, seed, tally, withHistory, ...events }));
  }
  const { createRunLoop } = await load<typeof runLoops>('run-loop');
  const runUntilPause = createRunLoop({ clock, cores, llc: shared.llc, dram: shared.dram, pause });
  const watchdog = new Watchdog(tallies, clock.cycle);

  while (!measurement.isFinished) {
    for (const [id, core] of cores.entries()) await feed(core, sources[id]);
    if (clock.now >= EPOCH_CYCLES) {
      watchdog.check(clock.cycle, (id) => held.has(id));
      clock.startEpoch();
    }
    pause.at = EPOCH_CYCLES;
    runUntilPause();
  }
  return measurement.result();
}

async function feed(core: Core, source: InstructionSource): Promise<void> {
  while (core.isHungry()) {
    const { block, wrapped } = await source.next();
    core.supply(block, wrapped);
  }
}
