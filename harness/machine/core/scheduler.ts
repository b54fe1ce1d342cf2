import { ShapeInfo } from '../../trace/decoded/block.ts';
import { Step } from '../agenda.ts';
import { Cycle, earlier } from '../clock.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import { Dependencies, Use } from './dependencies.ts';
import type { CoreParts } from './parts.ts';
import { ReadyList } from './ready-list.ts';
import { Link } from './rob.ts';

export interface Scheduler {
  dispatch(): void;
  execute(): void;
  complete(): void;
  /** To be called when more instructions have been fetched, or the window has moved. */
  wakeDispatch(): void;
  startLap(): void;
}

/** How far the two lists had been started in one cycle, as one number. */
const enum Batch {
  WokenShift = 16,
  FreshMask = 0xffff,
}

/**
 * Dispatches instructions, executes the non-memory ones and completes all.
 *
 * As in the kit, dispatch pauses until the non-memory instructions of its last burst are ready. So those are the only
 * ones that can be unready, and they are all ready when the pause ends.
 */
export function createScheduler({ config, clock, agenda, rob }: CoreParts): Scheduler {
  const { dispatchWindow, dispatchLatency, executeLatency, executeWidth } = config;
  const dependencies = new Dependencies(rob);
  const fresh = new ReadyList(rob.size);
  const woken = new ReadyList(rob.size);
  const executing = new TimedFifo(clock, rob.size);
  const pause = clock.alarm(0);
  const burst = { start: 0, end: 0, freshBefore: 0 };

  function dispatch(): void {
    const { now } = clock;
    if (now < pause.at) return;
    const { fetchedAt, shape, shapes, info, openDependencies } = rob;
    const links = dependencies;
    const list = fresh;
    const limit = earlier(rob.oldest + dispatchWindow, rob.lapStart + rob.size);
    let instruction = burst.end;
    let pauses = false;
    burst.start = instruction;
    burst.freshBefore = list.joined;
    for (; instruction < limit && fetchedAt[instruction] <= now; instruction = (instruction + 1) | 0) {
      const row = shape[instruction];
      const open = links.linkSources(instruction, shapes.sources[row]);
      links.noteDestinations(instruction, shapes.destinations[row]);
      openDependencies[instruction] = open;
      if ((info[instruction] & ShapeInfo.OperandsMask) === 0) {
        pauses = true;
        if (open === 0) list.join(instruction);
      } else if (open === 0) admitOperands(instruction);
    }
    burst.end = instruction;
    if (pauses) {
      pause.at = clock.after(dispatchLatency);
      agenda.at(pause.at, Step.Execute);
    }
    if (pause.at > now) agenda.at(pause.at, Step.Dispatch);
    else if (instruction < limit) wakeDispatch();
  }

  function wakeDispatch(): void {
    if (pause.at <= clock.now && rob.fetchedAt[burst.end] !== Cycle.Never) agenda.soon(Step.Dispatch);
  }

  function admitOperands(instruction: number): void {
    const bits = rob.info[instruction];
    if (bits & ShapeInfo.CountMask) {
      rob.loading.add(instruction - rob.lapStart);
      agenda.soon(Step.EnterLoads);
    }
    if (bits & (ShapeInfo.CountMask << ShapeInfo.StoresShift)) agenda.soon(Step.EnterStores);
  }

  function execute(): void {
    const isPaused = clock.now < pause.at;
    let left = executeWidth;
    left -= woken.start(left, isPaused ? woken.firstFrom(burst.start) : woken.joined);
    left -= fresh.start(left, isPaused ? burst.freshBefore : fresh.joined);
    if (left === executeWidth) return;
    if (left === 0) agenda.soon(Step.Execute);
    const due = clock.after(executeLatency);
    executing.push((woken.started << Batch.WokenShift) | fresh.started, due);
    agenda.at(due, Step.Complete);
  }

  function complete(): void {
    gatherExecuted();
    const { lapStart, completing, isCompleted, openDependencies, info } = rob;
    const { nextReader, heads } = dependencies;
    const list = woken;
    const wokenBefore = list.joined;
    while (!completing.isEmpty) {
      const instruction = (lapStart + completing.takeLowest()) | 0;
      isCompleted[instruction] = 1;
      for (let use = nextReader[(heads + instruction) | 0]; use !== Link.None; use = nextReader[use]) {
        const dependent = use >> Use.PlaceBits;
        if (--openDependencies[dependent] > 0) continue;
        if ((info[dependent] & ShapeInfo.OperandsMask) === 0) list.join(dependent);
        else admitOperands(dependent);
      }
    }
    wakeAfterCompletion(list.joined > wokenBefore);
  }

  function gatherExecuted(): void {
    while (executing.readyAt <= clock.now) {
      const batch = executing.pop();
      woken.finish(batch >> Batch.WokenShift, rob.completing, rob.lapStart);
      fresh.finish(batch & Batch.FreshMask, rob.completing, rob.lapStart);
    }
  }

  function wakeAfterCompletion(hasWoken: boolean): void {
    const { isCompleted, awaitedBranch } = rob;
    if (hasWoken) agenda.soon(Step.Execute);
    if (isCompleted[rob.oldest] === 1) agenda.soon(Step.Retire);
    if (awaitedBranch === Link.None || isCompleted[awaitedBranch] === 0) return;
    rob.awaitedBranch = Link.None;
    agenda.soon(Step.Read);
  }

  function startLap(): void {
    burst.end = rob.lapStart;
    dependencies.startLap();
    fresh.clear();
    woken.clear();
  }

  return { dispatch, execute, complete, wakeDispatch, startLap };
}
