import { Cycle } from '../../../shared/engine/cycle';
import { canRetire, maySchedule } from './back-end';
import { Core } from './core';
import { readyTime } from './delays';
import { promotionLimit } from './front-end';
import { Mark } from './marks';

/**
 * The first cycle in which a step could do anything, short of an answer or room in a queue, which wake the core.
 * If the ROB is not open, dispatch has stopped for want of room that only an earlier step can make.
 */
export function nextTurn(core: Core, now: Cycle, isRobOpen: bool): Cycle {
  const isBusy = i32(core.checked < core.read) | i32(!core.completable.isEmpty) | i32(!core.executable.isEmpty);
  if (isBusy || hasWorkAtOnce(core)) return now + 1;
  let next = core.resultsDue.headReadyAt;
  if (!core.loadsDue.isEmpty) next = min(next, core.loadsDue.headReadyAt + 1);
  if (core.storesExecuted > 0) {
    const storing = core.at(core.storeAt(core.storesPerformed).position);
    if (storing.isExecuted) next = min(next, storing.readyAt);
  }
  if (maySchedule(core)) {
    next = min(next, readyTime(core, core.scheduled, core.scheduleLatency));
  }
  if (isRobOpen && core.dispatched < core.decoded) {
    next = min(next, readyTime(core, core.dispatched, core.dispatchLatency));
  }
  if (core.decoded < core.promoted && core.decoded - core.dispatched < core.dispatchBufferSize) {
    next = min(next, readyTime(core, core.decoded, core.decodeLatency));
  }
  if (core.read < core.supplied && core.read - core.promoted < core.ifetchBufferSize) next = min(next, core.resumeAt);
  return next;
}

function hasWorkAtOnce(core: Core): bool {
  return (
    canRetire(core) ||
    !core.l1i.answers.isEmpty ||
    !core.l1d.answers.isEmpty ||
    (!core.issuable.isEmpty && !core.l1d.rq.isAwaited) ||
    (core.storesSent < core.storesPerformed &&
      core.storeAt(core.storesSent).position < core.retired &&
      !core.l1d.wq.isAwaited) ||
    (core.promoted < core.checked && !core.marks.has(Mark.Unfetched, core.promoted) && promotionLimit(core) > 0) ||
    (core.requested < core.checked && !core.l1i.rq.isAwaited)
  );
}
