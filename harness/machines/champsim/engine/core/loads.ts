import { Cycle } from '../../../shared/engine/cycle';
import { ahead } from '../../../shared/engine/storage';
import { Type } from '../../protocol';
import { Request } from '../channel/request';
import { LINE_BITS } from '../units';
import { finishWork } from './back-end';
import { Core } from './core';
import { Instruction } from './instruction';
import { Load } from './operands';
import { findStore } from './stores';

/** A load of what a performed store wrote is done at once, so it needs no slot. */
export function enterLoad(core: Core, instruction: Instruction, address: u64): void {
  const producer = findStore(core, address);
  if (producer !== 0 && producer < core.storesPerformed) return;
  const load = ahead(core.lq, core.freeLoads.takeLowest());
  core.freeLoadCount--;
  load.address = address;
  load.instruction = instruction;
  instruction.openWork++;
  if (producer === 0) {
    load.nextLoad = instruction.firstLoad;
    instruction.firstLoad = load;
  } else {
    const store = core.storeAt(producer);
    load.nextLoad = store.firstWaiting;
    store.firstWaiting = load;
  }
}

export function issueLoads(core: Core, now: Cycle): void {
  while (core.loadsDue.headReadyAt < now) {
    let load = core.loadsDue.pop().firstLoad;
    while (load !== null) {
      core.issuable.add(load.slot);
      load = load.nextLoad;
    }
  }
  const l1d = core.l1d;
  for (let left = core.lqWidth; !core.issuable.isEmpty && left > 0 && l1d.rq.admits(); left--) {
    const load = ahead(core.lq, core.issuable.takeLowest());
    load.key = load.address >> LINE_BITS;
    core.issued.add(load);
    l1d.ask(l1d.rq, loadFor(core, load.instruction, load.address));
  }
}

export function loadFor(core: Core, instruction: Instruction, address: u64): Request {
  return Request.ofCore(Type.Load, address, core.number, instruction.pc, instruction.id, instruction.history);
}

/** An answer serves every issued load in its virtual line, whichever asked. */
export function takeLoadAnswers(core: Core): void {
  const answers = core.l1d.answers;
  let left = core.loadAnswers;
  do {
    const answer = answers.pop();
    const line = answer.virtualAddress >> LINE_BITS;
    for (let load = core.issued.find(line); load !== null; load = core.issued.find(line)) {
      core.issued.remove(load);
      finishLoad(core, load);
    }
    answer.free();
  } while (--left > 0 && !answers.isEmpty);
}

export function finishLoad(core: Core, load: Load): void {
  core.freeLoads.add(load.slot);
  core.freeLoadCount++;
  finishWork(core, load.instruction);
}
