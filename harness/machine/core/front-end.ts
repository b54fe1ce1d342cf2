import { Cycle } from '../clock.ts';
import { Handle, Line, Type, Wanted } from '../memory/requests.ts';
import type { CoreParts, Stage } from './parts.ts';
import { Limits, Link, Mark } from './rob.ts';

export interface FrontEnd extends Stage {
  read(): void;
  fetch(): void;
  collectTranslation(): void;
  collectFetch(): void;
}

export interface FrontEndEvents {
  /** No branch counts as mispredicted until then. */
  isAnyCoreWarm(): boolean;
  onWrap(): void;
}

/** Reads instructions into the ROB and fetches them. A run of them in one page or line makes a single request. */
export function createFrontEnd(parts: CoreParts, events: FrontEndEvents): FrontEnd {
  const { id, clock, requests, pages, rob } = parts;
  const { fetchWidth } = parts.config;
  const { itlb, l1i } = parts.caches;
  const { size, marks, codePage, pcLow, translatedAt, fetchedAt } = rob;
  const { owner, runLength, nextWaiter } = requests;
  let nextToRead = 0;
  let nextToTranslate = 0;
  let nextToFetch = 0;

  const wrapped = (instruction: number): number => (instruction === 2 * size ? 0 : instruction);
  const canRead = (): boolean => rob.occupancy < size && rob.awaitedBranch === Link.None;

  function read(): void {
    if (!canRead()) return;
    const most = Math.min(fetchWidth, size - rob.occupancy);
    let next = nextToRead;
    let count = 0;
    while (count < most) {
      const instruction = next;
      next = wrapped(next + 1);
      count++;
      if (marks[instruction] !== 0 && endsReading(instruction)) break;
    }
    nextToRead = next;
    rob.occupancy += count;
  }

  function endsReading(instruction: number): boolean {
    const mark = marks[instruction];
    if (mark & Mark.Wrapped) events.onWrap();
    if (mark & Mark.Mispredicted && events.isAnyCoreWarm()) {
      rob.awaitedBranch = instruction;
      return true;
    }
    return (mark & Mark.Taken) !== 0;
  }

  function fetch(): void {
    if (nextToTranslate !== nextToRead) offerToItlb();
    if (translatedAt[nextToFetch] <= clock.now) offerToL1i();
  }

  /** How far a run may reach: it never crosses into the next lap. */
  const runLimit = (first: number, most: number): number => Math.min(first + most, first < size ? size : 2 * size);

  function offerToItlb(): void {
    for (let left = fetchWidth; left > 0 && nextToTranslate !== nextToRead; ) {
      const first = nextToTranslate;
      const limit = runLimit(first, left);
      let end = first + 1;
      while (end < limit && end !== nextToRead && codePage[end] === codePage[first]) end++;
      const request = requestFor(codePage[first], first, end);
      if (!itlb.cache.acceptRead(request, clock.now)) {
        requests.release(request);
        return;
      }
      left -= end - first;
      nextToTranslate = wrapped(end);
    }
  }

  function offerToL1i(): void {
    const { now } = clock;
    for (let left = fetchWidth; left > 0 && translatedAt[nextToFetch] <= now; ) {
      const first = nextToFetch;
      const limit = runLimit(first, left);
      let end = first + 1;
      while (end < limit && translatedAt[end] <= now && shareLine(first, end)) end++;
      const offset = pcLow[first] & Limits.PageOffsetMask;
      const request = requestFor(pages.lineKeyOf(codePage[first], offset), first, end);
      rob.sign(requests, request, id, first, offset);
      if (!l1i.cache.acceptRead(request, now)) {
        requests.release(request);
        return;
      }
      left -= end - first;
      nextToFetch = wrapped(end);
    }
  }

  const shareLine = (first: number, second: number): boolean =>
    (((pcLow[first] ^ pcLow[second]) >> Line.OffsetBits) | (codePage[first] ^ codePage[second])) === 0;

  function requestFor(key: number, first: number, end: number): number {
    const request = requests.create(key, Type.Load, Wanted.ByFetch);
    owner[request] = first;
    runLength[request] = end - first;
    return request;
  }

  /** The owner arrives first and the waiters by ROB slot, so those of the next lap come before older ones. */
  function collect(answered: number, arrivals: Int32Array): void {
    const isInLowLap = owner[answered] < size;
    const spansLaps = owner[requests.lastWaiter[answered]] < size !== isInLowLap;
    const { now } = clock;
    let place = 0;
    if (spansLaps) {
      place = 1;
      for (let run = answered; run !== Handle.None; run = nextWaiter[run]) {
        if (owner[run] < size !== isInLowLap) place = arrive(run, place, arrivals);
      }
      place--;
    }
    for (let run = answered; run !== Handle.None && owner[run] < size === isInLowLap; run = nextWaiter[run]) {
      place = arrive(run, place, arrivals);
    }
    arrivals[owner[answered]] = now;
    requests.release(answered);
  }

  function arrive(run: number, firstPlace: number, arrivals: Int32Array): number {
    const { now } = clock;
    const first = owner[run];
    const length = runLength[run];
    for (let step = 0; step < length; step++) arrivals[first + step] = now + (((firstPlace + step) / fetchWidth) | 0);
    return firstPlace + length;
  }

  return {
    read,
    fetch,
    collectTranslation: () => collect(itlb.done.pop(), translatedAt),
    collectFetch: () => collect(l1i.done.pop(), fetchedAt),
    wakeAt: () => (canRead() || nextToTranslate !== nextToRead ? Cycle.LongAgo : translatedAt[nextToFetch]),
  };
}
