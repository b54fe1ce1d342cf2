import { Cycle } from '../../../shared/engine/cycle';
import { Type } from '../../protocol';
import { Request } from '../channel/request';
import { finishWork } from './back-end';
import { Core } from './core';
import { Instruction } from './instruction';
import { finishLoad } from './loads';
import { Store } from './operands';

export const STORE_CLASSES = 512;

export function enterStore(core: Core, instruction: Instruction, address: u64): void {
  const store = core.storeAt(core.storesJoined);
  store.address = address;
  store.position = instruction.position;
  store.pc = instruction.pc;
  store.id = instruction.id;
  store.history = instruction.history;
  store.firstWaiting = null;
  store.previousAlike = core.youngestStores[classOf(address)];
  core.youngestStores[classOf(address)] = core.storesJoined++;
  instruction.openWork++;
}

/** The number of the youngest store to this byte, or 0. Of one instruction's equal stores, it is the first. */
export function findStore(core: Core, address: u64): i64 {
  let found: i64 = 0;
  for (let number = core.youngestStores[classOf(address)]; number >= core.storesSent; ) {
    const store = core.storeAt(number);
    if (found !== 0 && store.position !== core.storeAt(found).position) break;
    if (store.address === address) found = number;
    number = store.previousAlike;
  }
  return found;
}

/** The two share `sq_width`. */
export function performAndSendStores(core: Core, now: Cycle): void {
  let left = core.sqWidth;
  for (; core.storesExecuted > 0 && left > 0; left--, core.storesPerformed++, core.storesExecuted--) {
    const store = core.storeAt(core.storesPerformed);
    const instruction = core.at(store.position);
    if (!instruction.isExecuted || instruction.readyAt > now) break;
    finishWork(core, instruction);
    let load = store.firstWaiting;
    while (load !== null) {
      finishLoad(core, load);
      load = load.nextLoad;
    }
  }
  for (; core.storesSent < core.storesPerformed && left > 0; left--, core.storesSent++) {
    const store = core.storeAt(core.storesSent);
    if (store.position >= core.retired || !core.l1d.wq.admits()) break;
    core.l1d.send(core.l1d.wq, writeFor(core, store));
  }
}

function writeFor(core: Core, store: Store): Request {
  return Request.ofCore(Type.Write, store.address, core.number, store.pc, store.id, store.history);
}

function classOf(address: u64): i32 {
  return i32(address >> 2) & (STORE_CLASSES - 1);
}
