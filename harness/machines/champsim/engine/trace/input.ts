import { Cells } from '../../../shared/engine/storage';
import { Core } from '../core/core';
import { Info } from '../core/instruction';
import { onWrap } from '../events';
import { time } from '../time/part';

/** The cores' input queues, which are topped up at the end of a tick. */
export namespace input {
  /** A bit for each core whose queue may be short, and for each that is halted. */
  let wanting = 0;
  let halted = 0;
  let nextId: u64 = 0;
  /** Only a module ever sees an id. */
  let givesIds: bool = false;

  export function build(firstId: u64, hasModule: bool): void {
    nextId = firstId;
    givesIds = hasModule;
  }

  export function noteRead(core: Core): void {
    wanting |= 1 << core.number;
  }

  export function halt(core: Core): void {
    halted |= 1 << core.number;
  }

  export function beginPhase(coreCount: i32): void {
    wanting = (1 << coreCount) - 1;
    halted = 0;
  }

  export function isWanted(): bool {
    return wanting !== 0;
  }

  /** The highest core goes first. */
  export function topUp(cores: Cells<Core>): void {
    for (let left = wanting & ~halted; left !== 0; ) {
      const number = 31 - clz(left);
      left ^= 1 << number;
      deliver(cores[number]);
    }
    wanting = 0;
  }

  export function hasNoMore(core: Core): bool {
    return core.feed.hasEnded && core.supplied === core.feed.predicted;
  }

  function deliver(core: Core): void {
    const feed = core.feed;
    const first = core.supplied;
    core.supplied = min(core.read + 2 * core.fetchWidth, feed.predicted);
    if (core.read === first) core.wake();
    if (givesIds || feed.wrapsAhead > 0) announce(core, first);
    if (feed.isShort && (!feed.fill() || hasNoMore(core))) time.pause();
  }

  function announce(core: Core, first: i64): void {
    for (let position = first; position < core.supplied; position++) {
      const instruction = core.at(position);
      instruction.id = nextId++;
      if (!instruction.is(Info.Wrapped)) continue;
      core.feed.wrapsAhead--;
      onWrap(core.number);
    }
  }
}
