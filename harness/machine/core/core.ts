import type { Config } from '../../config/config.ts';
import type { Block } from '../../trace/decoded/block.ts';
import { type Clock, Cycle } from '../clock.ts';
import { PageAllocator } from '../memory/page-allocator.ts';
import { PageTable } from '../memory/page-table.ts';
import type { Ticking } from '../memory/ports.ts';
import { createPrivateCaches } from '../memory/private-caches.ts';
import type { SharedMemory } from '../memory/shared-memory.ts';
import type { ModuleLoader } from '../module-loader.ts';
import type { Tally } from '../tally.ts';
import type * as feeds from './feed.ts';
import type * as frontEnds from './front-end.ts';
import type * as loadStores from './load-store.ts';
import type * as retirements from './retirement.ts';
import { Rob } from './rob.ts';
import type * as schedulers from './scheduler.ts';
import type * as turns from './turn.ts';

/** A core with its private caches. Its tick is its turn. */
export interface Core extends Ticking {
  /** It must be given blocks until this is false before it takes another turn. */
  isHungry(): boolean;
  supply(block: Block, wrapped: boolean): void;
  /** Freezes it until `release`. */
  hold(): void;
  release(): void;
}

export interface CoreOptions extends frontEnds.FrontEndEvents {
  readonly id: number;
  readonly config: Config;
  readonly clock: Clock;
  readonly load: ModuleLoader;
  readonly shared: SharedMemory;
  readonly seed: number;
  readonly tally: Tally;
  readonly withHistory: boolean;
  onMilestone(): void;
  onHunger(): void;
}

/** Builds a core's stages and wires them together. */
export async function createCore(options: CoreOptions): Promise<Core> {
  const { id, config, clock, load, shared, tally } = options;
  const alarm = clock.alarm(0);
  const thaw = clock.alarm(0);
  const pages = new PageTable(shared.frames, new PageAllocator(options.seed, id, config.cores));
  const rob = new Rob(clock, config.core.rob);
  const [
    caches,
    { createFeed },
    { createFrontEnd },
    { createScheduler },
    { createLoadStore },
    { createRetirement },
    { createTurn },
  ] = await Promise.all([
    createPrivateCaches({ config, clock, load, shared, pages, coreAlarm: alarm, thaw }),
    load<typeof feeds>('core/feed'),
    load<typeof frontEnds>('core/front-end'),
    load<typeof schedulers>('core/scheduler'),
    load<typeof loadStores>('core/load-store'),
    load<typeof retirements>('core/retirement'),
    load<typeof turns>('core/turn'),
  ]);
  const parts = { id, config: config.core, clock, requests: shared.requests, pages, caches, rob };
  const feed = createFeed(rob, pages, options.withHistory);
  const frontEnd = createFrontEnd(parts, options);
  const scheduler = createScheduler(parts);
  const loadStore = createLoadStore(parts);
  const retirement = createRetirement(parts, loadStore, tally, turnLap);
  const emptyLaps = [0, rob.size];

  function turnLap(): void {
    feed.fillLap(rob.lapStart);
    rob.lapStart = rob.size - rob.lapStart;
    rob.oldest = rob.lapStart;
    scheduler.startLap();
    loadStore.startLap();
    if (feed.isHungry()) options.onHunger();
  }

  return {
    alarm,
    tick: createTurn({
      ...parts,
      frontEnd,
      scheduler,
      loadStore,
      retirement,
      tally,
      alarm,
      thaw,
      onMilestone: options.onMilestone,
    }),
    isHungry: feed.isHungry,
    supply(block, wrapped) {
      feed.supply(block, wrapped);
      while (emptyLaps.length > 0 && !feed.isHungry()) feed.fillLap(emptyLaps.shift() as number);
    },
    hold() {
      thaw.at = Cycle.Never;
    },
    release() {
      thaw.at = clock.now;
      alarm.at = clock.now;
    },
  };
}
