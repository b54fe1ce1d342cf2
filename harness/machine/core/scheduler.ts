import { Cycle, earlier, later } from '../clock.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import type { CoreParts, Stage } from './parts.ts';
import { Link } from './rob.ts';

export interface Scheduler extends Stage {
  dispatch(): void;
  execute(): void;
  complete(): void;
  startLap(): void;
}

/** A use of a register is named by its instruction and then its place among the sources or the destinations. */
const enum Use {
  PlaceBits = 2,
  RegisterBits = 8,
  RegisterMask = 255,
}

/** Dispatches instructions, follows their register dependencies, executes the non-memory ones and completes all. */
export function createScheduler({ config, clock, rob }: CoreParts): Scheduler {
  const { dispatchWindow, dispatchLatency, executeLatency, executeWidth } = config;
  const { size, nobody, fetchedAt, openDependencies, openOperands, isCompleted, completing, loading } = rob;
  const uses = (nobody + 1) << Use.PlaceBits;
  const noWriter = nobody << Use.PlaceBits;
  const fresh = new TimedFifo(clock, size);
  const woken = new TimedFifo(clock, size);
  const executing = new TimedFifo(clock, size);
  const readyAt = clock.cycles(nobody);
  /** As in the kit, dispatch pauses until every non-memory instruction that it has dispatched is ready. */
  const pause = clock.alarm(0);
  /** A stack of writers for each register. Completed ones are popped when a reader meets them. */
  const youngestWriter = new Int16Array(Use.RegisterMask + 1).fill(noWriter);
  const olderWriter = new Int16Array(uses);
  /** A list of readers for each instruction, oldest first. Its head is the cell at `uses` + the instruction. */
  const nextReader = new Int16Array(uses + nobody + 1);
  const lastReader = new Int16Array(nobody + 1);
  let nextToDispatch = 0;

  const windowEnd = (): number => earlier(rob.oldest + dispatchWindow, rob.lapStart + size);

  function dispatch(): void {
    const { now } = clock;
    if (later(pause.at, fetchedAt[nextToDispatch]) > now) return;
    const ready = clock.after(dispatchLatency);
    const end = windowEnd();
    let instruction = nextToDispatch;
    for (; instruction < end && fetchedAt[instruction] <= now; instruction++) {
      const open = linkSources(instruction);
      noteDestinations(instruction);
      openDependencies[instruction] = open;
      if (openOperands[instruction] === 0) {
        readyAt[instruction] = ready;
        pause.at = ready;
        if (open === 0) fresh.push(instruction, ready);
      } else if (open === 0 && rob.loadsToEnter[instruction] > 0) loading.add(instruction - rob.lapStart);
    }
    nextToDispatch = instruction;
  }

  /** Makes each source wait for its youngest writer that has not completed. Returns how many have one. */
  function linkSources(instruction: number): number {
    let open = 0;
    let use = instruction << Use.PlaceBits;
    for (let registers = rob.sources[instruction]; registers !== 0; registers = (registers >>> Use.RegisterBits) | 0) {
      const register = registers & Use.RegisterMask;
      let writer = youngestWriter[register];
      while (isCompleted[writer >> Use.PlaceBits] === 1) writer = olderWriter[writer];
      youngestWriter[register] = writer;
      if (writer === noWriter) continue;
      const producer = writer >> Use.PlaceBits;
      nextReader[lastReader[producer]] = use;
      nextReader[use] = Link.None;
      lastReader[producer] = use++;
      open++;
    }
    return open;
  }

  function noteDestinations(instruction: number): void {
    nextReader[uses + instruction] = Link.None;
    lastReader[instruction] = uses + instruction;
    let use = instruction << Use.PlaceBits;
    for (
      let registers = rob.destinations[instruction];
      registers !== 0;
      registers = (registers >>> Use.RegisterBits) | 0
    ) {
      const register = registers & Use.RegisterMask;
      olderWriter[use] = youngestWriter[register];
      youngestWriter[register] = use++;
    }
  }

  function execute(): void {
    const { now } = clock;
    const due = clock.after(executeLatency);
    let left = executeWidth;
    for (; left > 0 && woken.readyAt <= now; left--) executing.push(woken.pop(), due);
    for (; left > 0 && fresh.readyAt <= now; left--) executing.push(fresh.pop(), due);
  }

  function complete(): void {
    const { lapStart } = rob;
    while (executing.readyAt <= clock.now) completing.add(executing.pop() - lapStart);
    while (!completing.isEmpty) {
      const instruction = lapStart + completing.takeLowest();
      isCompleted[instruction] = 1;
      if (instruction === rob.awaitedBranch) rob.awaitedBranch = Link.None;
      for (let use = nextReader[uses + instruction]; use !== Link.None; use = nextReader[use]) {
        release(use >> Use.PlaceBits);
      }
    }
  }

  function release(dependent: number): void {
    if (--openDependencies[dependent] > 0) return;
    if (openOperands[dependent] === 0) woken.push(dependent, readyAt[dependent]);
    else if (rob.loadsToEnter[dependent] > 0) loading.add(dependent - rob.lapStart);
  }

  function startLap(): void {
    nextToDispatch = rob.lapStart;
    youngestWriter.fill(noWriter);
  }

  function wakeAt(): number {
    const dispatchAt = nextToDispatch < windowEnd() ? later(pause.at, fetchedAt[nextToDispatch]) : Cycle.Never;
    return earlier(earlier(dispatchAt, executing.readyAt), earlier(woken.readyAt, fresh.readyAt));
  }

  return { dispatch, execute, complete, startLap, wakeAt };
}
