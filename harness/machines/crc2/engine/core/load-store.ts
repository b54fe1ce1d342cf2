import { Fifo } from '../../../shared/engine/fifo';
import { SLOT_SET_BYTES, SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocateRows } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { createRequest, LINE_MASK, Request, Type, Wanted } from '../memory/requests';
import { l1d, l1dDone } from '../private/l1d';
import { pages } from '../private/pages';
import { dtlb, dtlbDone } from '../private/tlbs';
import { setting } from '../settings';
import { agenda, Step } from './agenda';
import { Access } from './origins';
import { Instruction, rob, Store, StoreState } from './rob';

/** The load queue and the store queue. Loads and stores never block each other, so each has steps of its own. */
export namespace loadStore {
  const loadTranslate = changetype<Fifo<Access>>(memory.data(offsetof<Fifo<Access>>()));
  const loadAccess = changetype<Fifo<Access>>(memory.data(offsetof<Fifo<Access>>()));
  const storeTranslate = changetype<Fifo<Access>>(memory.data(offsetof<Fifo<Access>>()));
  const storeExecute = changetype<Fifo<Access>>(memory.data(offsetof<Fifo<Access>>()));
  const freeLoadSlots = changetype<SlotSet>(memory.data(SLOT_SET_BYTES));
  const translatedLoads = changetype<SlotSet>(memory.data(SLOT_SET_BYTES));
  const translatedStores = changetype<SlotSet>(memory.data(SLOT_SET_BYTES));
  let dispatchLatency = 0;
  let loadWidth = 0;
  let lq = changetype<Access>(0);
  let sq = changetype<Access>(0);
  let sqSlots = 0;
  let sqRoom = 0;
  let nextSqSlot = 0;
  let oldestStore = changetype<Store>(0);
  let nextStore = changetype<Store>(0);

  export function build(): void {
    dispatchLatency = setting('core', 'dispatchLatency');
    loadWidth = setting('core', 'loadWidth');
    sqSlots = setting('core', 'storeQueue');
    sqRoom = sqSlots;
    sq = buildSlots(sqSlots, true);
    lq = buildSlots(setting('core', 'loadQueue'), false);
    freeLoadSlots.fill(setting('core', 'loadQueue'));
    loadTranslate.open();
    loadAccess.open();
    storeTranslate.open();
    storeExecute.open();
    startLap();
  }

  function buildSlots(count: i32, isStore: bool): Access {
    const first = allocateRows<Access>(count);
    for (let slot = 0; slot < count; slot++) {
      const access = ahead(first, slot);
      access.slot = slot;
      access.isStore = u64(isStore);
      access.wanted = u8(Wanted.ByData);
    }
    return first;
  }

  export function startLap(): void {
    oldestStore = rob.lap.stores;
    nextStore = oldestStore;
  }

  export function enterLoads(): void {
    while (!rob.loading.isEmpty && !freeLoadSlots.isEmpty) enterLoad(ahead(rob.lap.first, rob.loading.takeLowest()));
  }

  function enterLoad(instruction: Instruction): void {
    if (--instruction.loadsToEnter > 0) rob.loading.add(instruction.slot);
    const load = instruction.nextLoad;
    instruction.nextLoad = ahead(load);
    const access = ahead(lq, freeLoadSlots.takeLowest());
    access.operand = load;
    const producer = load.producer;
    if (producer === null || producer.state === StoreState.Retired)
      awaitTranslation(loadTranslate, access, Step.IssueLoads);
    else if (producer.state === StoreState.Executed) finishLoad(access);
    else {
      access.nextWaiter = producer.firstWaiting;
      producer.firstWaiting = access;
    }
  }

  export function enterStores(): void {
    while (nextStore.instruction.openDependencies === 0 && sqRoom > 0) {
      const access = ahead(sq, nextSqSlot);
      access.operand = nextStore;
      awaitTranslation(storeTranslate, access, Step.IssueStore);
      nextStore = ahead(nextStore);
      nextSqSlot = select(0, nextSqSlot + 1, nextSqSlot + 1 === sqSlots);
      sqRoom--;
    }
  }

  function awaitTranslation(fifo: Fifo<Access>, access: Access, issue: Step): void {
    const readyAt = clock.after(dispatchLatency);
    access.key = access.operand.page;
    access.readyAt = readyAt;
    fifo.push(access);
    agenda.at(readyAt, issue);
  }

  function finishLoad(access: Access): void {
    if (!rob.loading.isEmpty) agenda.soon(Step.EnterLoads);
    freeLoadSlots.add(access.slot);
    finishOperand(access.operand.instruction);
  }

  function finishLoads(first: Request | null): void {
    let load = first;
    while (load !== null) {
      finishLoad(changetype<Access>(load));
      load = load.nextWaiter;
    }
  }

  function finishOperand(instruction: Instruction): void {
    if (--instruction.openOperands > 0) return;
    rob.completing.add(instruction.slot);
    agenda.soon(Step.Complete);
  }

  export function issueStore(): void {
    if (!translate(storeTranslate) && !storeExecute.isEmpty)
      executeStore(changetype<Store>(storeExecute.pop().operand));
    if (!storeExecute.isEmpty || storeTranslate.headReadyAt <= clock.now) agenda.soon(Step.IssueStore);
  }

  function executeStore(store: Store): void {
    store.state = StoreState.Executed;
    finishOperand(store.instruction);
    finishLoads(store.firstWaiting);
  }

  export function issueLoads(): void {
    let left = loadWidth;
    while (left > 0 && translate(loadTranslate)) left--;
    while (left > 0 && accessLoad()) left--;
    if (!loadAccess.isEmpty || loadTranslate.headReadyAt <= clock.now) agenda.soon(Step.IssueLoads);
  }

  /** Offers the head to the DTLB, if it is ready. Returns whether it was accepted. */
  function translate(fifo: Fifo<Access>): bool {
    if (fifo.headReadyAt > clock.now) return false;
    const access = fifo.pop();
    if (dtlb.acceptRead(access)) return true;
    fifo.putBack(access);
    return false;
  }

  function accessLoad(): bool {
    if (loadAccess.isEmpty) return false;
    const access = loadAccess.pop();
    const load = access.operand;
    access.key = pages.lineOf(load.page, load.offset);
    access.offset = u8(load.offset & LINE_MASK);
    access.sign(load.instruction.pc, load.instruction.history);
    if (l1d.acceptRead(access)) return true;
    loadAccess.putBack(access);
    return false;
  }

  /** The owner goes first, then the waiters by their slots in the SQ or the LQ. */
  export function collectFromDtlb(): void {
    if (dtlbDone.isEmpty) return;
    const owner = changetype<Access>(dtlbDone.pop());
    if (!dtlbDone.isEmpty) agenda.soon(Step.CollectDtlb);
    if (owner.isStore) storeTranslated(owner);
    else loadTranslated(owner);
    if (owner.nextWaiter !== null) collectWaitersOf(owner);
  }

  function collectWaitersOf(owner: Access): void {
    let waiter = owner.nextWaiter;
    while (waiter !== null) {
      const access = changetype<Access>(waiter);
      waiter = waiter.nextWaiter;
      select(translatedStores, translatedLoads, access.isStore !== 0).add(access.slot);
    }
    while (!translatedStores.isEmpty) storeTranslated(ahead(sq, translatedStores.takeLowest()));
    while (!translatedLoads.isEmpty) loadTranslated(ahead(lq, translatedLoads.takeLowest()));
  }

  function loadTranslated(access: Access): void {
    loadAccess.push(access);
    agenda.soon(Step.IssueLoads);
  }

  function storeTranslated(access: Access): void {
    storeExecute.push(access);
    agenda.soon(Step.IssueStore);
  }

  export function collectFromL1d(): void {
    if (l1dDone.isEmpty) return;
    const owner = l1dDone.pop();
    if (!l1dDone.isEmpty) agenda.soon(Step.CollectL1d);
    const isStore = owner.type === Type.Rfo;
    finishLoads(isStore ? owner.nextWaiter : owner);
    if (isStore) owner.release();
  }

  /** Writes the oldest store to the L1D, which must have room, and frees its SQ slot. */
  export function retireStore(): void {
    if (sqRoom++ === 0) agenda.soon(Step.EnterStores);
    const store = oldestStore;
    oldestStore = ahead(store);
    store.state = StoreState.Retired;
    const line = pages.lineOf(store.page, store.offset);
    const request = createRequest(line, store.offset & LINE_MASK, Type.Rfo, Wanted.ByData);
    request.sign(store.instruction.pc, store.instruction.history);
    l1d.acceptWrite(request);
  }
}
