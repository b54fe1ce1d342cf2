// The steps that work on the ROB.
import { Cycle } from '../../../shared/engine/cycle';
import { phase } from '../time/phase';
import { Core } from './core';
import { Info, Instruction, SOURCE_MASK } from './instruction';
import { enterLoad } from './loads';
import { enterStore } from './stores';

export function retire(core: Core): void {
  const end = min(core.scheduled, core.retired + core.retireWidth);
  let position = core.retired;
  for (; position < end && core.at(position).isCompleted; position++) core.registers.commit(core.at(position));
  core.retired = position;
}

export function complete(core: Core, now: Cycle): void {
  while (core.resultsDue.headReadyAt <= now) finishWork(core, core.resultsDue.pop());
  for (let left = core.executeWidth; left > 0 && !core.completable.isEmpty; left--) {
    const instruction = core.at(core.completable.takeOldest());
    instruction.isCompleted = true;
    for (let link = instruction.firstReader; link !== 0; ) {
      const reader = changetype<Instruction>(link & ~SOURCE_MASK);
      link = reader.nextReaders[i32(link & SOURCE_MASK)];
      if (--reader.missingSources === 0) core.executable.add(reader.position);
    }
    if (instruction.is(Info.Mispredicted)) core.resumeAt = now + core.mispredictPenalty;
  }
}

export function execute(core: Core, now: Cycle): void {
  for (let left = core.executeWidth; left > 0 && !core.executable.isEmpty; left--) {
    const instruction = core.at(core.executable.takeOldest());
    const latency = phase.latency(core.executeLatency);
    instruction.isExecuted = true;
    instruction.readyAt = now + latency;
    core.unexecuted--;
    if (instruction.firstLoad !== null) {
      // It is due before any of those loads can be done.
      core.loadsDue.push(instruction);
      instruction.openWork--;
    } else if (latency > 1) {
      core.resultsDue.push(instruction);
    } else {
      finishWork(core, instruction);
    }
  }
}

/** One of its loads or stores is done, or it is due. */
export function finishWork(core: Core, instruction: Instruction): void {
  if (--instruction.openWork === 0) core.completable.add(instruction.position);
}

/** The scheduled entries are always the oldest, so the walk starts after them. Returns false if it was stopped. */
export function schedule(core: Core, now: Cycle): bool {
  if (core.scheduled === core.dispatched) return true;
  const registers = core.registers;
  if (!registers.passesScheduled(core)) return false;
  do {
    const instruction = core.at(core.scheduled);
    if (core.unexecuted >= core.schedulerSize || !registers.canRename(instruction)) return false;
    if (instruction.readyAt > now) break;
    registers.rename(core, instruction);
    core.unexecuted++;
    if (instruction.missingSources === 0) core.executable.add(core.scheduled);
  } while (++core.scheduled < core.dispatched);
  return true;
}

/** Returns false if the ROB, the LQ or the SQ lacks room. */
export function dispatch(core: Core, now: Cycle): bool {
  const end = min(core.decoded, core.dispatched + core.dispatchWidth);
  for (; core.dispatched < end; core.dispatched++) {
    const instruction = core.at(core.dispatched);
    if (core.dispatched - core.retired >= core.robSize) return false;
    if (instruction.readyAt > now) break;
    instruction.firstLoad = null;
    instruction.openWork = 1;
    if (instruction.is(Info.OperandsMask) && !enterOperands(core, instruction)) return false;
    instruction.readyAt = now + phase.latency(core.scheduleLatency);
  }
  return true;
}

function enterOperands(core: Core, instruction: Instruction): bool {
  const loads = instruction.loadCount;
  const stores = instruction.storeCount;
  if (loads > core.freeLoadCount || core.storesJoined - core.storesSent + stores > core.sqSize) return false;
  for (let left = loads; left > 0; left--) enterLoad(core, instruction, core.feed.takeAddress());
  for (let left = stores; left > 0; left--) enterStore(core, instruction, core.feed.takeAddress());
  return true;
}
