import { Cycle } from '../../../shared/engine/cycle';
import { Cells } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { setting } from '../settings';

const MOST_CORES = 64;

/** The host puts each core's functions in the module's table, in this order. Cell 0 is empty. */
const enum Call {
  TakeTurns = 1,
  TakeAnswer,
  RetryPrefetch,
}

const CALLS_PER_CORE = 3;

/** The cores as the shared part sees them, and when each needs its next turn. */
export namespace cores {
  export let count = 0;
  let inTurn = MOST_CORES;
  export const alarms = changetype<Cells<Cycle>>(memory.data(MOST_CORES * sizeof<Cycle>()));

  export function build(): void {
    count = setting('machine', 'cores');
  }

  export function giveTurns(core: i32, firstAnswer: Cycle): void {
    inTurn = core;
    alarms[core] = call_indirect<Cycle>(core * CALLS_PER_CORE + Call.TakeTurns, clock.now, firstAnswer);
    inTurn = MOST_CORES;
  }

  /** The last cycle in which this core's turn has come. */
  export function lastTurnOf(core: i32): Cycle {
    return clock.now - u64(core > inTurn);
  }

  export function answer(core: i32, line: u64): void {
    wakeBy(core, call_indirect<Cycle>(core * CALLS_PER_CORE + Call.TakeAnswer, clock.now, line));
  }

  export function retryPrefetches(): void {
    for (let core = 0; core < count; core++) {
      wakeBy(core, call_indirect<Cycle>(core * CALLS_PER_CORE + Call.RetryPrefetch, clock.now));
    }
  }

  export function wakeBy(core: i32, cycle: Cycle): void {
    alarms[core] = min(alarms[core], cycle);
  }
}
