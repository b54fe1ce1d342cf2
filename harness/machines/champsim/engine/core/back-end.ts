// The steps that work on the ROB.
import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { phase } from '../time/phase';
import { Core } from './core';
import { delay, firstUnready, isLong } from './delays';
import { Instruction } from './instruction';
import { enterLoad } from './loads';
import { Mark } from './marks';
import { enterStore } from './stores';

export function retire(core: Core): void {
  const from = core.retired;
  if (!canRetire(core)) return;
  const end = core.marks.firstWithout(Mark.Completed, from, min(core.scheduled, from + core.retireWidth));
  core.registers.commit(core, end);
  core.retired = end;
  core.isSchedulerStopped = 0;
}

export function canRetire(core: Core): bool {
  return core.marks.has(Mark.Completed, core.retired) && core.retired < core.scheduled;
}

export function complete(core: Core, now: Cycle): void {
  while (core.resultsDue.headReadyAt <= now) finishWork(core, core.resultsDue.pop());
  const completable = core.completable;
  if (completable.isEmpty) return;
  let left = core.executeWidth;
  do {
    const completed = completable.takeOldest(left, core.scheduled);
    left -= i32(popcnt(completed));
    core.marks.addWord(Mark.Completed, completable.base, completed);
    core.readers.wake(completable.base, completed, core.executable, core.scheduled);
  } while (i32(left > 0) & i32(!completable.isEmpty));
  // A mispredicted branch is the last that was read.
  if (core.resumeAt === NEVER && core.marks.has(Mark.Completed, core.read - 1)) {
    core.resumeAt = now + core.mispredictPenalty;
  }
}

export function execute(core: Core, now: Cycle): void {
  const executable = core.executable;
  if (executable.isEmpty) return;
  core.isSchedulerStopped = 0;
  let left = core.executeWidth;
  do {
    const executed = executable.takeOldest(left, core.scheduled);
    const base = executable.base;
    left -= i32(popcnt(executed));
    core.unexecuted -= i32(popcnt(executed));
    let lasting = isLong(core.executeLatency) ? executed : executed & core.marks.word(Mark.Memory, base);
    core.completable.addWord(base, executed ^ lasting);
    for (; lasting !== 0; lasting &= lasting - 1) beginWork(core, core.at(base + ctz(lasting)), now);
  } while (i32(left > 0) & i32(!executable.isEmpty));
}

/** For one that may not be able to complete in the next cycle. */
function beginWork(core: Core, instruction: Instruction, now: Cycle): void {
  const latency = phase.latency(core.executeLatency);
  instruction.isExecuted = true;
  core.storesExecuted += instruction.storeCount;
  instruction.readyAt = now + latency;
  if (instruction.firstLoad !== null) {
    // It is due before any of those loads can be done.
    core.loadsDue.push(instruction);
    instruction.openWork--;
  } else if (isLong(latency)) {
    core.resultsDue.push(instruction);
  } else {
    finishWork(core, instruction);
  }
}

/** One of its loads or stores is done, or it is due. */
export function finishWork(core: Core, instruction: Instruction): void {
  if (--instruction.openWork === 0) core.completable.add(instruction.position);
}

export function maySchedule(core: Core): bool {
  return (i32(core.isSchedulerStopped === 0) & i32(core.scheduled < core.dispatched)) !== 0;
}

/** The scheduled entries are always the oldest, so the walk starts after them. */
export function schedule(core: Core, now: Cycle): void {
  if (!maySchedule(core)) return;
  const from = core.scheduled;
  const room = core.schedulerSize - core.unexecuted;
  const wanted = firstUnready(core, from, min(core.dispatched, from + room), core.scheduleLatency, now);
  const end = wanted === from ? from : core.registers.take(core, wanted);
  core.isSchedulerStopped = u32(end < wanted) | u32(end - from === room);
  if (end === from) return;
  core.executable.admitStretch(from, end);
  core.unexecuted += i32(end - from);
  core.scheduled = end;
}

/** Returns false if the ROB, the LQ or the SQ lacks room. */
export function dispatch(core: Core, now: Cycle): bool {
  const from = core.dispatched;
  const robEnd = core.retired + core.robSize;
  const most = min(min(core.decoded, from + core.dispatchWidth), robEnd);
  if (most === from) return from < robEnd;
  const wanted = firstUnready(core, from, most, core.dispatchLatency, now);
  let end = from;
  for (;;) {
    end = core.marks.first(Mark.Memory, end, wanted);
    if (end === wanted || !enterOperands(core, core.at(end))) break;
    end++;
  }
  delay(core, from, end, core.scheduleLatency, now);
  core.dispatched = end;
  return end === wanted && end < robEnd;
}

function enterOperands(core: Core, instruction: Instruction): bool {
  const loads = instruction.loadCount;
  const stores = instruction.storeCount;
  if (loads > core.freeLoadCount || core.storesJoined - core.storesSent + stores > core.sqSize) return false;
  for (let left = loads; left > 0; left--) enterLoad(core, instruction, core.feed.takeAddress());
  for (let left = stores; left > 0; left--) enterStore(core, instruction, core.feed.takeAddress());
  return true;
}
