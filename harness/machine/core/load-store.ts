import { Step } from '../agenda.ts';
import { Handle, Line, Type, Wanted } from '../memory/requests.ts';
import { Fifo } from '../structures/fifo.ts';
import { SlotSet } from '../structures/slot-set.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import type { CoreParts } from './parts.ts';
import { Link } from './rob.ts';

export interface LoadStore {
  enterLoads(): void;
  enterStores(): void;
  issueStore(): void;
  issueLoads(): void;
  collectFromDtlb(): void;
  collectFromL1d(): void;
  /** Writes the oldest store to the L1D, which must have room, and frees its SQ slot. */
  retireStore(): void;
  startLap(): void;
}

/** In place of a store's list of waiting loads, once it has executed. */
const enum Store {
  Executed = -2,
}

/** The load queue and the store queue. Loads and stores never block each other, so each has steps of its own. */
export function createLoadStore({
  config,
  clock,
  agenda,
  requests,
  origins,
  pages,
  caches,
  rob,
}: CoreParts): LoadStore {
  const { loadQueue, storeQueue, dispatchLatency, loadWidth } = config;
  const { dtlb, l1d } = caches;
  const { loads, stores, loading } = rob;
  const { firstLoad, firstStore, loadIn, storeIn } = origins;
  const loadTranslate = new TimedFifo(clock, loadQueue);
  const loadAccess = new Fifo(loadQueue);
  const storeTranslate = new TimedFifo(clock, storeQueue);
  const storeExecute = new Fifo(storeQueue);
  const freeLoadSlots = SlotSet.full(loadQueue);
  /** For each store, the LQ slots of the loads that wait for it. */
  const firstWaitingLoad = new Int16Array(stores.page.length).fill(Link.None);
  const nextWaitingLoad = new Int16Array(loadQueue);
  const translatedLoads = new SlotSet();
  const translatedStores = new SlotSet();
  const sq = { oldest: 0, next: 0, nextSlot: 0 };

  function enterLoads(): void {
    while (enterLoad());
  }

  function enterLoad(): boolean {
    if (loading.isEmpty || freeLoadSlots.isEmpty) return false;
    const robSlot = loading.takeLowest();
    const instruction = rob.lapStart + robSlot;
    if (--rob.loadsToEnter[instruction] > 0) loading.add(robSlot);
    const load = rob.nextLoad[instruction]++;
    const producer = rob.producers[load];
    const slot = freeLoadSlots.takeLowest();
    loadIn[slot] = load;
    // A store before the oldest has left the ROB, and `None` is below them all.
    if (producer < sq.oldest) awaitTranslation(loadTranslate, slot, Step.IssueLoads);
    else forward(producer, slot);
    return true;
  }

  function forward(store: number, slot: number): void {
    if (firstWaitingLoad[store] === Store.Executed) finishLoad(slot);
    else {
      nextWaitingLoad[slot] = firstWaitingLoad[store];
      firstWaitingLoad[store] = slot;
    }
  }

  function enterStores(): void {
    while (enterStore());
  }

  function enterStore(): boolean {
    if (rob.openDependencies[stores.instruction[sq.next]] !== 0 || sq.next - sq.oldest === storeQueue) return false;
    storeIn[sq.nextSlot] = sq.next++;
    awaitTranslation(storeTranslate, sq.nextSlot, Step.IssueStore);
    sq.nextSlot = sq.nextSlot + 1 === storeQueue ? 0 : sq.nextSlot + 1;
    return true;
  }

  function awaitTranslation(fifo: TimedFifo, slot: number, issue: Step): void {
    const readyAt = clock.after(dispatchLatency);
    fifo.push(slot, readyAt);
    agenda.at(readyAt, issue);
  }

  function finishLoad(slot: number): void {
    if (!loading.isEmpty) agenda.soon(Step.EnterLoads);
    freeLoadSlots.add(slot);
    finishOperand(loads.instruction[loadIn[slot]]);
  }

  function finishOperand(instruction: number): void {
    if (--rob.openOperands[instruction] > 0) return;
    rob.completing.add(instruction - rob.lapStart);
    agenda.soon(Step.Complete);
  }

  function issueStore(): void {
    if (!translateStore() && !storeExecute.isEmpty) executeStore(storeIn[storeExecute.pop()]);
    if (!storeExecute.isEmpty || storeTranslate.readyAt <= clock.now) agenda.soon(Step.IssueStore);
  }

  function translateStore(): boolean {
    if (storeTranslate.readyAt > clock.now) return false;
    const slot = storeTranslate.peek();
    if (!dtlb.cache.acceptRead(firstStore + slot, stores.page[storeIn[slot]], 0)) return false;
    storeTranslate.pop();
    return true;
  }

  function executeStore(store: number): void {
    const waiting = firstWaitingLoad[store];
    firstWaitingLoad[store] = Store.Executed;
    finishOperand(stores.instruction[store]);
    for (let slot = waiting; slot !== Link.None; slot = nextWaitingLoad[slot]) finishLoad(slot);
  }

  function issueLoads(): void {
    let left = loadWidth;
    while (left > 0 && translateLoad()) left--;
    while (left > 0 && accessLoad()) left--;
    if (!loadAccess.isEmpty || loadTranslate.readyAt <= clock.now) agenda.soon(Step.IssueLoads);
  }

  function translateLoad(): boolean {
    if (loadTranslate.readyAt > clock.now) return false;
    const slot = loadTranslate.peek();
    if (!dtlb.cache.acceptRead(firstLoad + slot, loads.page[loadIn[slot]], 0)) return false;
    loadTranslate.pop();
    return true;
  }

  function accessLoad(): boolean {
    if (loadAccess.isEmpty) return false;
    const slot = loadAccess.peek();
    const load = loadIn[slot];
    const offset = loads.offset[load];
    requests.offset[firstLoad + slot] = offset & Line.OffsetMask;
    if (!l1d.cache.acceptRead(firstLoad + slot, pages.lineKeyOf(loads.page[load], offset), 0)) return false;
    loadAccess.pop();
    return true;
  }

  /** The owner goes first, then the waiters by their slots in the SQ or the LQ. */
  function collectFromDtlb(): void {
    if (dtlb.done.isEmpty) return;
    const owner = dtlb.done.pop();
    if (!dtlb.done.isEmpty) agenda.soon(Step.CollectDtlb);
    if (owner < firstStore) loadTranslated(owner - firstLoad);
    else storeTranslated(owner - firstStore);
    if (requests.nextWaiter[owner] !== Handle.None) collectWaitersOf(owner);
  }

  function collectWaitersOf(owner: number): void {
    const { nextWaiter } = requests;
    const waitingLoads = translatedLoads;
    const waitingStores = translatedStores;
    for (let waiter = nextWaiter[owner]; waiter !== Handle.None; waiter = nextWaiter[waiter]) {
      if (waiter < firstStore) waitingLoads.add(waiter - firstLoad);
      else waitingStores.add(waiter - firstStore);
    }
    while (!waitingStores.isEmpty) storeTranslated(waitingStores.takeLowest());
    while (!waitingLoads.isEmpty) loadTranslated(waitingLoads.takeLowest());
  }

  function loadTranslated(slot: number): void {
    loadAccess.push(slot);
    agenda.soon(Step.IssueLoads);
  }

  function storeTranslated(slot: number): void {
    storeExecute.push(slot);
    agenda.soon(Step.IssueStore);
  }

  function collectFromL1d(): void {
    if (l1d.done.isEmpty) return;
    const { nextWaiter } = requests;
    let request = l1d.done.pop();
    if (!l1d.done.isEmpty) agenda.soon(Step.CollectL1d);
    if (request < firstLoad) {
      const store = request;
      request = nextWaiter[store];
      requests.release(store);
    }
    for (; request !== Handle.None; request = nextWaiter[request]) finishLoad(request - firstLoad);
  }

  function retireStore(): void {
    if (sq.next - sq.oldest === storeQueue) agenda.soon(Step.EnterStores);
    const store = sq.oldest++;
    const offset = stores.offset[store];
    const key = pages.lineKeyOf(stores.page[store], offset);
    const request = requests.create(key, offset & Line.OffsetMask, Type.Rfo, Wanted.ByData);
    firstWaitingLoad[store] = Link.None;
    origins.sign(request, stores.instruction[store]);
    l1d.cache.acceptWrite(request, key);
  }

  function startLap(): void {
    sq.oldest = rob.firstOperandOf(rob.lapStart);
    sq.next = sq.oldest;
  }

  return { enterLoads, enterStores, issueStore, issueLoads, collectFromDtlb, collectFromL1d, retireStore, startLap };
}
