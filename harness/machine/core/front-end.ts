import { Operand, ShapeInfo } from '../../trace/decoded/block.ts';
import { Step } from '../agenda.ts';
import { Cycle, earlier } from '../clock.ts';
import { Handle } from '../memory/requests.ts';
import type { Fifo } from '../structures/fifo.ts';
import type { CoreParts } from './parts.ts';
import { Link, Mark } from './rob.ts';

export interface FrontEnd {
  read(): void;
  offerToItlb(): void;
  offerToL1i(): void;
  collectFromItlb(): void;
  collectFromL1i(): void;
}

export interface FrontEndEvents {
  /** No branch counts as mispredicted until then. */
  isAnyCoreWarm(): boolean;
  onWrap(): void;
}

/** Reads instructions into the ROB and fetches them. A run of them in one page or line makes a single request. */
export function createFrontEnd(parts: CoreParts, events: FrontEndEvents, onFetched: () => void): FrontEnd {
  const { clock, agenda, requests, pages, rob } = parts;
  const { fetchWidth } = parts.config;
  const { itlb, l1i } = parts.caches;
  const { firstFetch } = parts.origins;
  const { size, nobody } = rob;
  /** For the instruction that made a request, the end of its run. */
  const runEnds = new Int16Array(nobody);
  const next = { toRead: 0, toTranslate: 0, toFetch: 0, untranslated: 0 };

  const wrapped = (instruction: number): number => (instruction === nobody ? 0 : instruction);

  function read(): void {
    if (rob.awaitedBranch !== Link.None) return;
    const { info } = rob;
    const most = earlier(fetchWidth, size - rob.occupancy);
    let instruction = next.toRead;
    let count = 0;
    while (count < most) {
      const marks = info[instruction] & (ShapeInfo.Taken | Mark.Mispredicted | Mark.Wrapped);
      const isLast = marks !== 0 && (marks === ShapeInfo.Taken || endsReading(instruction, marks));
      instruction = wrapped((instruction + 1) | 0);
      count = (count + 1) | 0;
      if (isLast) break;
    }
    next.toRead = instruction;
    next.untranslated += count;
    rob.occupancy += count;
    agenda.soon(
      rob.occupancy < size && rob.awaitedBranch === Link.None ? Step.OfferToItlb | Step.Read : Step.OfferToItlb,
    );
  }

  function endsReading(instruction: number, marks: number): boolean {
    if (marks & Mark.Wrapped) events.onWrap();
    if (marks & Mark.Mispredicted && events.isAnyCoreWarm()) {
      rob.awaitedBranch = instruction;
      return true;
    }
    return (marks & ShapeInfo.Taken) !== 0;
  }

  function offerToItlb(): void {
    const { info, shape, shapes } = rob;
    const ends = runEnds;
    const { cache } = itlb;
    const cursor = next;
    for (let left = earlier(fetchWidth, cursor.untranslated); left > 0; ) {
      const first = cursor.toTranslate;
      const limit = (first + left) | 0;
      let end = (first + 1) | 0;
      while (end < limit && (info[end] & ShapeInfo.NewPage) === 0) end = (end + 1) | 0;
      ends[first] = end;
      if (!cache.acceptRead(firstFetch + first, shapes.codePage[shape[first]], 0)) break;
      left = (limit - end) | 0;
      cursor.untranslated -= end - first;
      cursor.toTranslate = wrapped(end);
    }
    if (cursor.untranslated > 0) agenda.soon(Step.OfferToItlb);
  }

  function offerToL1i(): void {
    const { info, shape, shapes, translatedAt } = rob;
    const ends = runEnds;
    const table = pages;
    const { cache } = l1i;
    const { now } = clock;
    let first = next.toFetch;
    for (let left = fetchWidth; left > 0 && translatedAt[first] <= now; ) {
      const limit = (first + left) | 0;
      let end = (first + 1) | 0;
      while (end < limit && (info[end] & ShapeInfo.NewLine) === 0 && translatedAt[end] <= now) end = (end + 1) | 0;
      ends[first] = end;
      const row = shape[first];
      if (
        !cache.acceptRead(
          firstFetch + first,
          table.lineKeyOf(shapes.codePage[row], shapes.pcLow[row] & Operand.OffsetMask),
          0,
        )
      )
        break;
      left = (limit - end) | 0;
      first = wrapped(end);
    }
    next.toFetch = first;
    if (translatedAt[first] !== Cycle.Never) agenda.soon(Step.OfferToL1i);
  }

  function collectFromItlb(): void {
    collect(itlb.done, rob.translatedAt, Step.CollectItlb);
    agenda.soon(Step.OfferToL1i);
  }

  function collectFromL1i(): void {
    collect(l1i.done, rob.fetchedAt, Step.CollectL1i);
    onFetched();
  }

  /** The owner arrives now and the waiters after it, a fetch width of them a cycle. */
  function collect(done: Fifo, arrivals: Int32Array, step: Step): void {
    if (done.isEmpty) return;
    const owner = done.pop();
    if (!done.isEmpty) agenda.soon(step);
    const secondLap = firstFetch + size;
    if (owner < secondLap === requests.lastWaiter[owner] < secondLap) arrive(owner, Handle.None, 0, arrivals);
    else collectAcrossLaps(owner, arrivals);
  }

  /** Waiters go by ROB slot, not by age, so those of the next lap come before those of the owner's. */
  function collectAcrossLaps(owner: number, arrivals: Int32Array): void {
    const secondLap = firstFetch + size;
    let wrap = owner;
    while (wrap < secondLap === owner < secondLap) wrap = requests.nextWaiter[wrap];
    arrive(owner, wrap, arrive(wrap, Handle.None, 1, arrivals) - 1, arrivals);
    arrivals[owner - firstFetch] = clock.now;
  }

  /** Gives the runs from `first` to `stop` their places in the order of arrival. Returns the next place. */
  function arrive(first: number, stop: number, firstPlace: number, arrivals: Int32Array): number {
    const { nextWaiter } = requests;
    const ends = runEnds;
    const { now } = clock;
    let place = firstPlace;
    for (let run = first; run !== stop; run = nextWaiter[run]) {
      let instruction = (run - firstFetch) | 0;
      for (const end = ends[instruction]; instruction < end; instruction = (instruction + 1) | 0) {
        arrivals[instruction] = now + (((place >>> 0) / fetchWidth) >>> 0);
        place = (place + 1) | 0;
      }
    }
    return place;
  }

  return { read, offerToItlb, offerToL1i, collectFromItlb, collectFromL1i };
}
