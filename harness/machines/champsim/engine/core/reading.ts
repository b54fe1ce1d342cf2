import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { CoreCounter } from '../../protocol';
import { onBackwardReturn } from '../events';
import { phase } from '../time/phase';
import { input } from '../trace/input';
import { Core } from './core';
import { Info, Instruction } from './instruction';
import { Mark } from './marks';

const MOST_RETURN_NOTICES = 10;

let returnNotices = 0;

/** Moves instructions from the input queue to the fetch buffer. The feed has already predicted them. */
export function read(core: Core, now: Cycle): void {
  const end = min(min(core.supplied, core.read + core.fetchWidth), core.promoted + core.ifetchBufferSize);
  if (core.read >= end || now < core.resumeAt) return;
  input.noteRead(core);
  let position = core.read;
  do position = core.marks.first(Mark.Branch, position, end) + 1;
  while (position <= end && !endsReading(core, core.at(position - 1)));
  core.read = min(position, end);
}

function endsReading(core: Core, branch: Instruction): bool {
  core.counters[CoreCounter.Branches + branch.kind]++;
  if (branch.is(Info.BackwardReturn) && returnNotices < MOST_RETURN_NOTICES) {
    returnNotices++;
    onBackwardReturn(core.number);
  }
  if (!branch.is(Info.Mispredicted)) return branch.is(Info.Taken);
  core.counters[CoreCounter.Mispredictions + branch.kind]++;
  core.counters[CoreCounter.RobLengthSum] += core.dispatched - core.retired;
  if (phase.isWarmup()) {
    branch.info &= ~Info.ClearedInDecode;
    return false;
  }
  core.resumeAt = NEVER;
  return true;
}
