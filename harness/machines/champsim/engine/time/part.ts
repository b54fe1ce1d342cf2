import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { divideRoundingUp } from '../units';

/** Ticks count from 1. Every clock follows from the tick's number, so a part that sleeps need not be wound on. */
export type Tick = u64;

export namespace time {
  /** The tick that is under way, or else the last that ended. */
  export let tick: Tick = 0;
  /** The shortest period of any part, in picoseconds. */
  export let tickLength: u64 = 0;
  /** The run returns to the host once this tick has ended. */
  export let lastTick: Tick = 0;

  export function pause(): void {
    lastTick = tick;
  }
}

export const enum Role {
  Core,
  L1,
  Tlb,
  LowerCache,
  Walker,
  Dram,
}

/**
 * Whatever takes turns. A turn ends by naming the next cycle in which the part could do anything on its own, and the
 * part sleeps until then unless another wakes it. A turn too many never changes a result.
 */
@unmanaged
export class Part {
  /** It takes its first turn in or after this tick. */
  alarm: Tick;
  period: u64;
  role: Role;
  /** Its place among the machine's distinct periods. 0 is the shortest, whose cycles are the ticks themselves. */
  pace: i32;

  /** It takes its next turn: in this tick, if it comes later in the order. */
  wake(): void {
    this.alarm = 0;
  }

  /** Its clock over its period, once it has had its turn in this tick. */
  get cycle(): Cycle {
    return this.pace === 0 ? time.tick : divideRoundingUp(time.tick * time.tickLength, this.period);
  }

  /** Whether it has a turn in this tick, given its `cycle`. If not, it sleeps until it has. */
  hasTurn(cycle: Cycle): bool {
    if (this.pace === 0 || (cycle - 1) * this.period >= (time.tick - 1) * time.tickLength) return true;
    this.sleepUntil(cycle + 1);
    return false;
  }

  /** A cycle that has passed means the next turn. */
  sleepUntil(cycle: Cycle): void {
    const needsNoScaling = this.pace === 0 || cycle === NEVER || cycle === 0;
    this.alarm = needsNoScaling ? cycle : ((cycle - 1) * this.period) / time.tickLength + 1;
  }
}
