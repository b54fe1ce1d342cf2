import { Cycle } from '../../../shared/engine/cycle';
import { Core } from './core';
import { promotionLimit } from './front-end';

/**
 * The first cycle in which a step could do anything, short of an answer or room in a queue, which wake the core.
 * A step that is not open has stopped for want of something that only an earlier step can give it.
 */
export function nextTurn(core: Core, now: Cycle, isSchedulerOpen: bool, isRobOpen: bool): Cycle {
  if (hasWorkAtOnce(core)) return now + 1;
  let next = core.resultsDue.headReadyAt;
  if (!core.loadsDue.isEmpty) next = min(next, core.loadsDue.headReadyAt + 1);
  if (core.storesPerformed < core.storesJoined) {
    const storing = core.at(core.storeAt(core.storesPerformed).position);
    if (storing.isExecuted) next = min(next, storing.readyAt);
  }
  if (isSchedulerOpen && core.scheduled < core.dispatched) next = min(next, core.at(core.scheduled).readyAt);
  if (isRobOpen && core.dispatched < core.decoded) next = min(next, core.at(core.dispatched).readyAt);
  if (core.decoded < core.promoted && core.decoded - core.dispatched < core.dispatchBufferSize) {
    next = min(next, core.at(core.decoded).readyAt);
  }
  if (core.read < core.supplied && core.read - core.promoted < core.ifetchBufferSize) next = min(next, core.resumeAt);
  return next;
}

function hasWorkAtOnce(core: Core): bool {
  return (
    core.checked < core.read ||
    !core.completable.isEmpty ||
    !core.executable.isEmpty ||
    (core.retired < core.scheduled && core.at(core.retired).isCompleted) ||
    !core.l1i.answers.isEmpty ||
    !core.l1d.answers.isEmpty ||
    (!core.issuable.isEmpty && !core.l1d.rq.isAwaited) ||
    (core.storesSent < core.storesPerformed &&
      core.storeAt(core.storesSent).position < core.retired &&
      !core.l1d.wq.isAwaited) ||
    (core.promoted < core.checked && core.at(core.promoted).isFetched && promotionLimit(core) > 0) ||
    (core.requested < core.checked && !core.l1i.rq.isAwaited)
  );
}
