// The steps run from the back of the pipeline to its front, so whatever a step finds came in an earlier cycle. With a
// latency of 0 or 1 it is therefore ready, and only a longer one needs ready times.
import { Cycle } from '../../../shared/engine/cycle';
import { phase } from '../time/phase';
import { Core } from './core';

export function isLong(latency: Cycle): bool {
  return latency > 1;
}

/** The stretch has just entered a buffer. */
export function delay(core: Core, from: i64, end: i64, latency: Cycle, now: Cycle): void {
  if (!isLong(latency)) return;
  for (let position = from; position < end; position++) core.at(position).readyAt = now + phase.latency(latency);
}

/** The first in the stretch that is not ready, or `end`. */
export function firstUnready(core: Core, from: i64, end: i64, latency: Cycle, now: Cycle): i64 {
  if (!isLong(latency)) return end;
  let position = from;
  while (position < end && core.at(position).readyAt <= now) position++;
  return position;
}

export function readyTime(core: Core, position: i64, latency: Cycle): Cycle {
  return isLong(latency) ? core.at(position).readyAt : 0;
}
