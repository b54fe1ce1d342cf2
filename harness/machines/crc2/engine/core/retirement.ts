import { Cycle } from '../../../shared/engine/cycle';
import { ahead, isBefore, rowsBetween } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { l1d } from '../private/l1d';
import { setting } from '../settings';
import { agenda, Step } from './agenda';
import { onHunger, onMilestone } from './events';
import { feed } from './feed';
import { loadStore } from './load-store';
import { rob } from './rob';
import { scheduler } from './scheduler';

/** How many cycles a core may run ahead of the shared part. */
export const LONGEST_LEAD = 256;

/** A turn that retired instructions, and the count before it. */
@unmanaged
class Entry {
  cycle: Cycle;
  untilMilestone: i64;
}

/** The last step of a turn: it retires instructions in order. */
export namespace retirement {
  /** Instructions until the host wants to know. */
  let untilMilestone = 0;
  /** The core retires up to a milestone and no further in that cycle. */
  let stopsAtMilestones = false;
  let retireWidth = 0;
  /** The turns of the present lead. The shared part has passed those before `unseen`. */
  const log = changetype<Entry>(memory.data(LONGEST_LEAD * offsetof<Entry>()));
  let unseen = log;
  let logEnd = log;

  export function build(): void {
    retireWidth = setting('core', 'retireWidth');
    stopsAtMilestones = setting('machine', 'holdWarmCores') !== 0;
  }

  export function startLead(): void {
    unseen = log;
    logEnd = log;
  }

  export function isNearMilestone(): bool {
    return untilMilestone <= retireWidth;
  }

  /** As it was after the turn of this cycle, which never goes back. */
  export function untilMilestoneAfter(cycle: Cycle): i32 {
    while (unseen !== logEnd && unseen.cycle <= cycle) unseen = ahead(unseen);
    return unseen === logEnd ? untilMilestone : i32(unseen.untilMilestone);
  }

  export function moveMilestone(instructions: i32): void {
    untilMilestone += instructions;
    for (let entry = unseen; entry !== logEnd; entry = ahead(entry)) entry.untilMilestone += instructions;
  }

  export function retire(): void {
    const first = rob.oldest;
    const lapEnd = rob.lap.end;
    const most = ahead(first, stopsAtMilestones ? min(retireWidth, untilMilestone) : retireWidth);
    const end = select(most, lapEnd, isBefore(most, lapEnd));
    let instruction = first;
    for (; isBefore(instruction, end) && instruction.isCompleted; instruction = ahead(instruction)) {
      if (instruction.storeCount > 0 && !retireStores(instruction.storeCount)) break;
    }
    if (instruction === first) return;
    const count = rowsBetween(first, instruction);
    rob.oldest = instruction;
    rob.occupancy -= count;
    logEnd.cycle = clock.now;
    logEnd.untilMilestone = untilMilestone;
    logEnd = ahead(logEnd);
    untilMilestone -= count;
    if (instruction === lapEnd) startLap();
    else if (instruction === end && end.isCompleted) agenda.soon(Step.Retire);
    if (rob.awaitedBranch === null) agenda.soon(Step.Read);
    scheduler.wakeDispatch();
    if (untilMilestone <= 0) onMilestone();
  }

  /** An instruction needs room in the WQ for all of its stores, even those that would merge. */
  function retireStores(count: i32): bool {
    rob.awaitsWriteRoom = count > l1d.writeQueue.room;
    if (rob.awaitsWriteRoom) return false;
    for (let left = count; left > 0; left--) loadStore.retireStore();
    return true;
  }

  function startLap(): void {
    feed.refill();
    rob.lap = rob.lap.other;
    rob.oldest = rob.lap.first;
    scheduler.startLap();
    loadStore.startLap();
    if (feed.isHungry()) onHunger();
  }
}
