import { Cycle } from '../../../shared/engine/cycle';
import { l2 } from '../private/l2';
import { agenda, Step } from './agenda';
import { feed } from './feed';
import { LONGEST_LEAD, retirement } from './retirement';
import { takeTurn } from './turn';

/**
 * Takes the turn of `now`, and goes on ahead of the shared part for as long as nobody could tell: many turns in a row
 * cost the host far less than the same turns among those of other cores. Returns the cycle of the next turn.
 *
 * The LLC answers nobody before `firstAnswer`, which is 0 if the core must keep in step.
 */
export function takeTurns(now: Cycle, firstAnswer: Cycle): Cycle {
  retirement.startLead();
  let cycle = now;
  let end = firstAnswer;
  do {
    const isFirst = cycle === now;
    cycle = takeTurn(cycle);
    if (isFirst && end !== 0) end = endOfLead(now, firstAnswer);
  } while (cycle < end && isPrivate(cycle));
  return cycle;
}

/** An answer has no effect until the L2's latency has passed. Only the first turn can make the L2 wait for anything. */
function endOfLead(now: Cycle, firstAnswer: Cycle): Cycle {
  if (l2.level.awaitsPrefetchRoom || l2.reads.latency === 0) return 0;
  return select(
    now + LONGEST_LEAD,
    min(now + LONGEST_LEAD, firstAnswer + l2.reads.latency),
    l2.reads.mshrs.inUse === 0,
  );
}

/** Whether that turn will leave the shared part and the host alone. Of the caches, only the L2 reaches outside. */
function isPrivate(cycle: Cycle): bool {
  return !agenda.isDueAt(cycle, Step.TickL2) && !retirement.isNearMilestone() && !feed.needsHost();
}
