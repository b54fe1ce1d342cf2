import type { Config } from '../../config/config.ts';
import type { Block } from '../../trace/decoded/block.ts';
import { Agenda } from '../agenda.ts';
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
import { Origins } from './origins.ts';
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

/** The longest that any step of a turn is planned ahead. */
function horizonOf({ core, itlb, dtlb, stlb, l1i, l1d, l2 }: Config): number {
  const latencies = [itlb, dtlb, stlb, l1i, l1d, l2].map((cache) => cache.latency);
  return Math.max(core.dispatchLatency, core.executeLatency, ...latencies);
}

/** Builds a core's stages and wires them together. */
export async function createCore(options: CoreOptions): Promise<Core> {
  const { id, config, clock, load, shared, tally, onMilestone } = options;
  const { requests } = shared;
  const alarm = clock.alarm(0);
  const thaw = clock.alarm(0);
  const agenda = new Agenda(clock, horizonOf(config));
  const pages = new PageTable(shared.frames, new PageAllocator(options.seed, id, config.cores));
  const rob = new Rob(clock, config.core.rob);
  const origins = new Origins(id, config.core, requests, rob);
  const signFetch = (request: number): void => origins.signFetch(request);
  const signLoad = (request: number): void => origins.signLoad(request);
  const [caches, feeding, fetching, scheduling, loading, retiring, turning] = await Promise.all([
    createPrivateCaches({ config, clock, agenda, load, shared, pages, coreAlarm: alarm, thaw, signFetch, signLoad }),
    load<typeof feeds>('core/feed'),
    load<typeof frontEnds>('core/front-end'),
    load<typeof schedulers>('core/scheduler'),
    load<typeof loadStores>('core/load-store'),
    load<typeof retirements>('core/retirement'),
    load<typeof turns>('core/turn'),
  ]);
  const parts = { config: config.core, clock, agenda, requests, origins, pages, caches, rob };
  const feed = feeding.createFeed(rob, pages, options.withHistory);
  const scheduler = scheduling.createScheduler(parts);
  const frontEnd = fetching.createFrontEnd(parts, options, scheduler.wakeDispatch);
  const loadStore = loading.createLoadStore(parts);
  const { retireStore } = loadStore;
  const onWindowMoved = scheduler.wakeDispatch;
  const retire = retiring.createRetirement({ ...parts, tally, retireStore, onLapEnd, onWindowMoved, onMilestone });
  const emptyLaps = [0, rob.size];

  function onLapEnd(): void {
    feed.fillLap(rob.lapStart);
    rob.lapStart = rob.size - rob.lapStart;
    rob.oldest = rob.lapStart;
    scheduler.startLap();
    loadStore.startLap();
    if (feed.isHungry()) options.onHunger();
  }

  return {
    alarm,
    tick: turning.createTurn({ ...parts, frontEnd, scheduler, loadStore, retire, alarm, thaw }),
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
