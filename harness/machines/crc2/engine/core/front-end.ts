import { Operand, ShapeInfo } from '../../../../trace/decoded/block';
import { NEVER } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { ahead, isBefore, rowsBetween } from '../../../shared/engine/storage';
import { clock } from '../clock';
import { Cache } from '../memory/cache';
import { Level } from '../memory/levels';
import { createRequest, provideRequests, Request, Type, Wanted } from '../memory/requests';
import { l1i, l1iDone } from '../private/l1i';
import { pages } from '../private/pages';
import { itlb, itlbDone } from '../private/tlbs';
import { setting } from '../settings';
import { agenda, Step } from './agenda';
import { onWrap } from './events';
import { feed } from './feed';
import { Fetch } from './origins';
import { Instruction, Mark, rob } from './rob';
import { scheduler } from './scheduler';

/** Reads instructions into the ROB and fetches them. A run of them in one page or line makes a single request. */
export namespace frontEnd {
  /** False until some core is warm. */
  export let heedsMispredictions = false;
  let fetchWidth = 0;
  let toRead = changetype<Instruction>(0);
  let toTranslate = changetype<Instruction>(0);
  let toFetch = changetype<Instruction>(0);
  let untranslated = 0;

  export function build(): void {
    fetchWidth = setting('core', 'fetchWidth');
    toRead = rob.base;
    toTranslate = rob.base;
    toFetch = rob.base;
    provideRequests(rob.size);
  }

  export function read(): void {
    if (rob.awaitedBranch !== null) return;
    const most = min(fetchWidth, rob.size - rob.occupancy);
    let instruction = toRead;
    let count = 0;
    while (count < most) {
      const marks = instruction.info & (ShapeInfo.Taken | Mark.Mispredicted | Mark.Wrapped);
      const isLast = marks !== 0 && (marks === ShapeInfo.Taken || endsReading(instruction, marks));
      instruction = rob.wrapped(ahead(instruction));
      count++;
      if (isLast) break;
    }
    toRead = instruction;
    untranslated += count;
    rob.occupancy += count;
    agenda.soon(Step.OfferToItlb);
    if (rob.occupancy < rob.size && rob.awaitedBranch === null) agenda.soon(Step.Read);
  }

  function endsReading(instruction: Instruction, marks: i32): bool {
    if (marks & Mark.Wrapped) {
      feed.wrapsAhead--;
      onWrap();
    }
    if (marks & Mark.Mispredicted && heedsMispredictions) {
      rob.awaitedBranch = instruction;
      return true;
    }
    return (marks & ShapeInfo.Taken) !== 0;
  }

  export function offerToItlb(): void {
    for (let left = min(fetchWidth, untranslated); left > 0; ) {
      const first = toTranslate;
      const limit = ahead(first, left);
      let end = ahead(first);
      while (isBefore(end, limit) && (end.info & ShapeInfo.NewPage) === 0) end = ahead(end);
      if (!offer(itlb, first.codePage, first, end)) break;
      left = rowsBetween(end, limit);
      untranslated -= rowsBetween(first, end);
      toTranslate = rob.wrapped(end);
    }
    if (untranslated > 0) agenda.soon(Step.OfferToItlb);
  }

  export function offerToL1i(): void {
    const now = clock.now;
    let first = toFetch;
    for (let left = fetchWidth; left > 0 && first.translatedAt <= now; ) {
      const limit = ahead(first, left);
      let end = ahead(first);
      while (isBefore(end, limit) && (end.info & ShapeInfo.NewLine) === 0 && end.translatedAt <= now) end = ahead(end);
      if (!offer(l1i, pages.lineOf(first.codePage, u32(first.pc) & Operand.OffsetMask), first, end)) break;
      left = rowsBetween(end, limit);
      first = rob.wrapped(end);
    }
    toFetch = first;
    if (first.translatedAt !== NEVER) agenda.soon(Step.OfferToL1i);
  }

  /** What `acceptRead` does, but a run that would wait right behind the one before it only makes that one longer. */
  function offer<L extends Level>(cache: Cache<L>, key: u64, first: Instruction, end: Instruction): bool {
    const queued = cache.readQueue.findKey(key);
    if (queued === null) {
      if (cache.readQueue.room === 0) return false;
      cache.enqueue(cache.readQueue, createFetch(key, first, end));
      return true;
    }
    const last = changetype<Fetch>(queued.lastWaiter);
    if (last.end === first && first.slot !== 0) last.end = end;
    else queued.addWaiters(createFetch(key, first, end));
    return true;
  }

  function createFetch(key: u64, first: Instruction, end: Instruction): Fetch {
    const run = changetype<Fetch>(createRequest(key, 0, Type.Load, Wanted.ByFetch));
    run.first = first;
    run.end = end;
    run.clearWaiters();
    return run;
  }

  export function collectFromItlb(): void {
    collect(itlbDone, Step.CollectItlb);
    agenda.soon(Step.OfferToL1i);
  }

  export function collectFromL1i(): void {
    collect(l1iDone, Step.CollectL1i);
    scheduler.wakeDispatch();
  }

  /** The owner arrives now and the waiters after it, a fetch width of them a cycle. */
  function collect(done: Fifo<Request>, step: Step): void {
    if (done.isEmpty) return;
    const owner = changetype<Fetch>(done.pop());
    if (!done.isEmpty) agenda.soon(step);
    if (owner.nextWaiter === null) arriveAlone(owner, step);
    else collectWithWaiters(owner, step);
  }

  function arriveAlone(run: Fetch, step: Step): void {
    const end = run.end;
    let instruction = run.first;
    let cycle = clock.now;
    let left = fetchWidth;
    do {
      setArrival(instruction, step, cycle);
      instruction = ahead(instruction);
      if (--left > 0) continue;
      cycle++;
      left = fetchWidth;
    } while (instruction !== end);
    run.release();
  }

  /** Waiters go by ROB slot, not by age, so those of the next lap come before those of the owner's. */
  function collectWithWaiters(owner: Fetch, step: Step): void {
    const first = owner.first;
    let wrap: Fetch | null = owner;
    while (wrap !== null && rob.areInOneLap(wrap.first, first)) wrap = changetype<Fetch | null>(wrap.nextWaiter);
    arrive(owner, wrap, arrive(wrap, null, 1, step) - 1, step);
    setArrival(first, step, clock.now);
  }

  /** Gives the runs from `from` to `stop` their places in the order of arrival. Returns the next place. */
  function arrive(from: Fetch | null, stop: Fetch | null, firstPlace: u32, step: Step): u32 {
    let place = firstPlace;
    for (let run = changetype<Fetch>(from); run !== stop; ) {
      for (let instruction = run.first; instruction !== run.end; instruction = ahead(instruction)) {
        setArrival(instruction, step, clock.now + place++ / u32(fetchWidth));
      }
      const next = changetype<Fetch>(run.nextWaiter);
      run.release();
      run = next;
    }
    return place;
  }

  function setArrival(instruction: Instruction, step: Step, cycle: u64): void {
    if (step === Step.CollectItlb) instruction.translatedAt = cycle;
    else instruction.fetchedAt = cycle;
  }
}
