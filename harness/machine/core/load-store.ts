import { Cycle, earlier } from '../clock.ts';
import { Handle, Type, Wanted } from '../memory/requests.ts';
import { SlotSet } from '../structures/slot-set.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import type { CoreParts, Stage } from './parts.ts';
import { Link, type Operands } from './rob.ts';

export interface LoadStore extends Stage {
  enter(): void;
  issue(): void;
  collectTranslation(): void;
  collectData(): void;
  /** Writes the oldest stores to the L1D, which must have room, and frees their SQ slots. */
  retireStores(count: number): void;
  startLap(): void;
}

/** In place of a store's list of waiting loads, once it has executed. */
const enum Store {
  Executed = -2,
}

/** The load queue and the store queue. */
export function createLoadStore({ id, config, clock, requests, pages, caches, rob }: CoreParts): LoadStore {
  const { loadQueue, storeQueue, dispatchLatency, loadWidth } = config;
  const { dtlb, l1d } = caches;
  const { loads, stores, producers, loading, loadsToEnter, firstLoad, openOperands } = rob;
  const { owner, nextWaiter } = requests;
  const loadTranslate = new TimedFifo(clock, loadQueue);
  const loadAccess = new TimedFifo(clock, loadQueue);
  const storeTranslate = new TimedFifo(clock, storeQueue);
  const storeExecute = new TimedFifo(clock, storeQueue);
  const freeLoadSlots = SlotSet.full(loadQueue);
  const loadIn = new Int16Array(loadQueue);
  const storeIn = new Int16Array(storeQueue);
  /** For each store, the LQ slots of the loads that wait for it. */
  const firstWaitingLoad = new Int16Array(stores.page.length).fill(Link.None);
  const nextWaitingLoad = new Int16Array(loadQueue);
  const translatedLoads = new SlotSet();
  const translatedStores = new SlotSet();
  let oldestStore = 0;
  let nextStore = 0;
  let nextStoreSlot = 0;

  const canEnterLoad = (): boolean => !loading.isEmpty && !freeLoadSlots.isEmpty;
  const canEnterStore = (): boolean =>
    rob.openDependencies[stores.instruction[nextStore]] === 0 && nextStore - oldestStore < storeQueue;

  /** Loads and stores join separate FIFOs and never block each other, so they are taken apart. */
  function enter(): void {
    while (canEnterLoad()) {
      const robSlot = loading.takeLowest();
      const instruction = rob.lapStart + robSlot;
      enterLoad(firstLoad[instruction]++);
      if (--loadsToEnter[instruction] > 0) loading.add(robSlot);
    }
    while (canEnterStore()) {
      storeIn[nextStoreSlot] = nextStore++;
      storeTranslate.push(nextStoreSlot, clock.after(dispatchLatency));
      nextStoreSlot = nextStoreSlot + 1 === storeQueue ? 0 : nextStoreSlot + 1;
    }
  }

  function enterLoad(load: number): void {
    const producer = producers[load];
    const slot = freeLoadSlots.takeLowest();
    loadIn[slot] = load;
    // A store before the oldest has left the ROB, and `None` is below them all.
    if (producer < oldestStore) loadTranslate.push(slot, clock.after(dispatchLatency));
    else if (firstWaitingLoad[producer] === Store.Executed) finishLoad(slot);
    else {
      nextWaitingLoad[slot] = firstWaitingLoad[producer];
      firstWaitingLoad[producer] = slot;
    }
  }

  function finishLoad(slot: number): void {
    freeLoadSlots.add(slot);
    finishOperand(loads.instruction[loadIn[slot]]);
  }

  function finishOperand(instruction: number): void {
    if (--openOperands[instruction] === 0) rob.completing.add(instruction - rob.lapStart);
  }

  function issue(): void {
    const { now } = clock;
    if (storeTranslate.readyAt <= now && translateStore(storeTranslate.peek())) storeTranslate.pop();
    else if (storeExecute.readyAt <= now) executeStore(storeIn[storeExecute.pop()]);
    let left = loadWidth;
    for (; left > 0 && loadTranslate.readyAt <= now && translateLoad(loadTranslate.peek()); left--) loadTranslate.pop();
    for (; left > 0 && loadAccess.readyAt <= now && accessLoad(loadAccess.peek()); left--) loadAccess.pop();
  }

  const translateStore = (slot: number): boolean => translate(stores.page[storeIn[slot]], Type.Rfo, slot);
  const translateLoad = (slot: number): boolean => translate(loads.page[loadIn[slot]], Type.Load, slot);

  function translate(page: number, type: Type, slot: number): boolean {
    const request = requests.create(page, type, Wanted.ByData);
    owner[request] = slot;
    if (dtlb.cache.acceptRead(request, clock.now)) return true;
    requests.release(request);
    return false;
  }

  function executeStore(store: number): void {
    finishOperand(stores.instruction[store]);
    for (let slot = firstWaitingLoad[store]; slot !== Link.None; slot = nextWaitingLoad[slot]) finishLoad(slot);
    firstWaitingLoad[store] = Store.Executed;
  }

  function accessLoad(slot: number): boolean {
    const request = dataRequest(loads, loadIn[slot], Type.Load);
    owner[request] = slot;
    if (l1d.cache.acceptRead(request, clock.now)) return true;
    requests.release(request);
    return false;
  }

  function dataRequest(operands: Operands, operand: number, type: Type): number {
    const offset = operands.offset[operand];
    const request = requests.create(pages.lineKeyOf(operands.page[operand], offset), type, Wanted.ByData);
    rob.sign(requests, request, id, operands.instruction[operand], offset);
    return request;
  }

  /** The owner goes first, then the waiters by their slots in the SQ or the LQ. */
  function collectTranslation(): void {
    const { now } = clock;
    const answered = dtlb.done.pop();
    if (requests.type[answered] === Type.Load) loadAccess.push(owner[answered], now);
    else storeExecute.push(owner[answered], now);
    if (nextWaiter[answered] !== Handle.None) {
      for (let waiter = nextWaiter[answered]; waiter !== Handle.None; waiter = nextWaiter[waiter]) {
        if (requests.type[waiter] === Type.Load) translatedLoads.add(owner[waiter]);
        else translatedStores.add(owner[waiter]);
      }
      while (!translatedStores.isEmpty) storeExecute.push(translatedStores.takeLowest(), now);
      while (!translatedLoads.isEmpty) loadAccess.push(translatedLoads.takeLowest(), now);
    }
    requests.release(answered);
  }

  function collectData(): void {
    const answered = l1d.done.pop();
    for (let request = answered; request !== Handle.None; request = nextWaiter[request]) {
      if (requests.type[request] === Type.Load) finishLoad(owner[request]);
    }
    requests.release(answered);
  }

  function retireStores(count: number): void {
    for (let left = count; left > 0; left--) {
      firstWaitingLoad[oldestStore] = Link.None;
      l1d.cache.acceptWrite(dataRequest(stores, oldestStore++, Type.Rfo));
    }
  }

  function startLap(): void {
    oldestStore = rob.firstOperandOf(rob.lapStart);
    nextStore = oldestStore;
  }

  function wakeAt(): number {
    if (canEnterLoad() || canEnterStore()) return Cycle.LongAgo;
    return earlier(
      earlier(loadTranslate.readyAt, loadAccess.readyAt),
      earlier(storeTranslate.readyAt, storeExecute.readyAt),
    );
  }

  return { enter, issue, collectTranslation, collectData, retireStores, startLap, wakeAt };
}
