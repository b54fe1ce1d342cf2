import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { Cells } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { setting } from '../settings';

/** The steps of a core's turn, in order, a bit each. */
export const enum Step {
  Read = 1 << 0,
  OfferToItlb = 1 << 1,
  OfferToL1i = 1 << 2,
  Dispatch = 1 << 3,
  Execute = 1 << 4,
  EnterLoads = 1 << 5,
  EnterStores = 1 << 6,
  IssueStore = 1 << 7,
  IssueLoads = 1 << 8,
  TickItlb = 1 << 9,
  TickDtlb = 1 << 10,
  TickStlb = 1 << 11,
  TickL1i = 1 << 12,
  TickL1d = 1 << 13,
  TickL2 = 1 << 14,
  CollectItlb = 1 << 15,
  CollectL1i = 1 << 16,
  CollectDtlb = 1 << 17,
  CollectL1d = 1 << 18,
  Complete = 1 << 19,
  Retire = 1 << 20,
  All = (1 << 21) - 1,

  Fetching = Read | OfferToItlb | OfferToL1i,
  LoadsAndStores = EnterLoads | EnterStores | IssueStore | IssueLoads,
  Ticks = TickItlb | TickDtlb | TickStlb | TickL1i | TickL1d | TickL2,
  Collects = CollectItlb | CollectL1i | CollectDtlb | CollectL1d,
}

/** Above the longest latency that a config may have. */
const LONGEST_ROUND = 16_384;

/**
 * Which steps the core takes in which cycle. Whatever gives a step work puts it on the agenda, and a step that is taken
 * with nothing to do does no harm.
 */
export namespace agenda {
  /** The core skips its turns before this cycle. */
  export let frozenUntil: Cycle = 0;
  /** To be taken at the first chance: later in this turn, or else in the next cycle's. */
  let due: i32 = Step.All;
  /** The steps of each coming cycle. */
  const wheel = changetype<Cells<i32>>(memory.data(LONGEST_ROUND * sizeof<i32>()));
  let wheelMask = 0;
  /** Nothing is planned further ahead. */
  let horizon = 0;

  export function build(): void {
    horizon = max(setting('core', 'dispatchLatency'), setting('core', 'executeLatency'));
    horizon = max(horizon, max(latencyOf('itlb'), max(latencyOf('dtlb'), latencyOf('stlb'))));
    horizon = max(horizon, max(latencyOf('l1i'), max(latencyOf('l1d'), latencyOf('l2'))));
    wheelMask = (1 << (32 - clz(horizon))) - 1;
  }

  export function soon(steps: i32): void {
    due |= steps;
  }

  export function at(cycle: Cycle, steps: i32): void {
    if (cycle > clock.now) wheel[i32(cycle) & wheelMask] |= steps;
    else due |= steps;
  }

  export function startTurn(): void {
    const cell = i32(clock.now) & wheelMask;
    due |= wheel[cell];
    wheel[cell] = 0;
  }

  export function hasAny(steps: i32): bool {
    return (due & steps) !== 0;
  }

  /** For the core's next turn, which is in this cycle. */
  export function isDueAt(cycle: Cycle, step: Step): bool {
    return ((due | wheel[i32(cycle) & wheelMask]) & step) !== 0;
  }

  /** Whether the step is due. If so, it no longer is. */
  export function take(step: Step): bool {
    if ((due & step) === 0) return false;
    due ^= step;
    return true;
  }

  export function nextTurn(): Cycle {
    const now = clock.now;
    if (due !== 0) return now + 1;
    for (let cycle = now + 1, last = now + horizon; cycle <= last; cycle++) {
      if (wheel[i32(cycle) & wheelMask] !== 0) return cycle;
    }
    return NEVER;
  }
}

function latencyOf(cache: string): i32 {
  return setting(cache, 'latency');
}
