import { ahead, isBefore, rowsBetween } from '../../../shared/engine/storage';
import { l1d } from '../private/l1d';
import { setting } from '../settings';
import { agenda, Step } from './agenda';
import { onHunger, onMilestone } from './events';
import { feed } from './feed';
import { loadStore } from './load-store';
import { rob } from './rob';
import { scheduler } from './scheduler';

/** The last step of a turn: it retires instructions in order. */
export namespace retirement {
  /** Instructions until the host wants to know. */
  export let untilMilestone = 0;
  /** The core retires up to a milestone and no further in that cycle. */
  let stopsAtMilestones = false;
  let retireWidth = 0;

  export function build(): void {
    retireWidth = setting('core', 'retireWidth');
    stopsAtMilestones = setting('machine', 'holdWarmCores') !== 0;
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
