import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { ahead, allocateRows, isBefore } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { setting } from '../settings';
import { agenda, Step } from './agenda';
import { dependencies } from './dependencies';
import { READY_LIST_BYTES, ReadyList } from './ready-list';
import { Instruction, rob } from './rob';

/** What was started in one cycle: when it is due, and how far the two lists had then been started. */
@unmanaged
class Batch {
  due: Cycle;
  woken: i32;
  fresh: i32;
}

/**
 * Dispatches instructions, executes the non-memory ones and completes all.
 *
 * As in the kit, dispatch pauses until the non-memory instructions of its last burst are ready. So those are the only
 * ones that can be unready, and they are all ready when the pause ends.
 */
export namespace scheduler {
  const fresh = changetype<ReadyList>(memory.data(READY_LIST_BYTES));
  const woken = changetype<ReadyList>(memory.data(READY_LIST_BYTES));
  let dispatchWindow = 0;
  let dispatchLatency = 0;
  let executeLatency = 0;
  let executeWidth = 0;
  let pausedUntil: Cycle = 0;
  let burstStart = changetype<Instruction>(0);
  let burstEnd = changetype<Instruction>(0);
  let freshBeforeBurst = 0;
  /** The lap's batches. The one after the newest is never due. */
  let batches = changetype<Batch>(0);
  let oldestBatch = changetype<Batch>(0);
  let nextBatch = changetype<Batch>(0);

  export function build(): void {
    dispatchWindow = setting('core', 'dispatchWindow');
    dispatchLatency = setting('core', 'dispatchLatency');
    executeLatency = setting('core', 'executeLatency');
    executeWidth = setting('core', 'executeWidth');
    batches = allocateRows<Batch>(rob.size + 1);
    dependencies.build();
    startLap();
  }

  export function startLap(): void {
    burstEnd = rob.lap.first;
    dependencies.startLap();
    fresh.clear();
    woken.clear();
    oldestBatch = batches;
    nextBatch = batches;
    nextBatch.due = NEVER;
  }

  export function dispatch(): void {
    const now = clock.now;
    if (now < pausedUntil) return;
    const windowEnd = ahead(rob.oldest, dispatchWindow);
    const limit = select(windowEnd, rob.lap.end, isBefore(windowEnd, rob.lap.end));
    let instruction = burstEnd;
    let pauses = false;
    burstStart = instruction;
    freshBeforeBurst = fresh.joined;
    for (; isBefore(instruction, limit) && instruction.fetchedAt <= now; instruction = ahead(instruction)) {
      const open = dependencies.linkSources(instruction);
      dependencies.noteDestinations(instruction);
      instruction.openDependencies = u8(open);
      if (!instruction.isMemory) {
        pauses = true;
        if (open === 0) fresh.join(instruction);
      } else if (open === 0) admitOperands(instruction);
    }
    burstEnd = instruction;
    if (pauses) {
      pausedUntil = clock.after(dispatchLatency);
      agenda.at(pausedUntil, Step.Execute);
    }
    if (pausedUntil > now) agenda.at(pausedUntil, Step.Dispatch);
    else if (isBefore(instruction, limit)) wakeDispatch();
  }

  /** To be called when more instructions have been fetched, or the window has moved. */
  export function wakeDispatch(): void {
    if (pausedUntil <= clock.now && burstEnd.fetchedAt !== NEVER) agenda.soon(Step.Dispatch);
  }

  function admitOperands(instruction: Instruction): void {
    if (instruction.loadCount > 0) {
      rob.loading.add(instruction.slot);
      agenda.soon(Step.EnterLoads);
    }
    if (instruction.storeCount > 0) agenda.soon(Step.EnterStores);
  }

  export function execute(): void {
    const isPaused = clock.now < pausedUntil;
    let left = executeWidth;
    left -= woken.start(left, isPaused ? woken.firstFrom(burstStart) : woken.joined);
    left -= fresh.start(left, isPaused ? freshBeforeBurst : fresh.joined);
    if (left === executeWidth) return;
    if (left === 0) agenda.soon(Step.Execute);
    const batch = nextBatch;
    batch.due = clock.after(executeLatency);
    batch.woken = woken.started;
    batch.fresh = fresh.started;
    nextBatch = ahead(batch);
    nextBatch.due = NEVER;
    agenda.at(batch.due, Step.Complete);
  }

  export function complete(): void {
    const first = rob.lap.first;
    const wokenBefore = woken.joined;
    if (oldestBatch.due <= clock.now) gatherExecuted();
    while (!rob.completing.isEmpty) {
      const start = ahead(first, rob.completing.lowestWordStart);
      for (let slots = rob.completing.takeLowestWord(); slots !== 0; slots &= slots - 1) {
        release(ahead(start, i32(ctz(slots))));
      }
    }
    wakeAfterCompletion(woken.joined > wokenBefore);
  }

  /** Several batches are due together only after a freeze. The last one's counts cover them all. */
  function gatherExecuted(): void {
    let batch = oldestBatch;
    while (ahead(batch).due <= clock.now) batch = ahead(batch);
    oldestBatch = ahead(batch);
    woken.finish(batch.woken);
    fresh.finish(batch.fresh);
  }

  function release(instruction: Instruction): void {
    instruction.isCompleted = 1;
    let use = instruction.firstReader;
    while (use !== null) {
      const dependent = use.instruction;
      use = use.next;
      if (--dependent.openDependencies > 0) continue;
      if (dependent.isMemory) admitOperands(dependent);
      else woken.join(dependent);
    }
  }

  function wakeAfterCompletion(hasWoken: bool): void {
    if (hasWoken) agenda.soon(Step.Execute);
    if (rob.oldest.isCompleted) agenda.soon(Step.Retire);
    const branch = rob.awaitedBranch;
    if (branch === null || !branch.isCompleted) return;
    rob.awaitedBranch = null;
    agenda.soon(Step.Read);
  }
}
