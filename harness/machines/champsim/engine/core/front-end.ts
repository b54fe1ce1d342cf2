// The steps between the fetch buffer and the dispatch buffer.
import { Cycle } from '../../../shared/engine/cycle';
import { Flag } from '../channel/request';
import { Waiters } from '../channel/waiters';
import { LINE_BITS } from '../units';
import { Core } from './core';
import { delay, firstUnready, isLong } from './delays';
import { Info } from './instruction';
import { loadFor } from './loads';
import { Mark } from './marks';

// No key of the configuration changes these.
export const DIB_HIT_ROOM = 32;
const DECODE_MOVES = 5;
const DIB_LATENCY: Cycle = 1;

export function takeFetchAnswers(core: Core): void {
  const answers = core.l1i.answers;
  let budget = i64(core.fetchWidth);
  for (let looks = core.fetchGroups; looks > 0 && budget > 0 && !answers.isEmpty; looks--) {
    const answer = answers.head;
    for (let run = answer.waiters; run !== null; run = answer.waiters) {
      if (budget === 0) return;
      // Those that have left the fetch buffer cost nothing.
      const from = max(run.first, core.promoted);
      if (from < run.end && run.line === answer.virtualAddress >> LINE_BITS) {
        const end = min(run.end, from + budget);
        core.marks.fill(Mark.Unfetched, from, end, false);
        budget -= end - from;
        run.first = end;
        if (end < run.end) return;
      }
      answer.waiters = run.dropRun();
    }
    answers.pop().free();
  }
}

export function decode(core: Core, now: Cycle): void {
  const from = core.decoded;
  const most = min(min(core.promoted, from + DECODE_MOVES), core.dispatched + core.dispatchBufferSize);
  if (most === from) return;
  let end = firstUnready(core, from, most, core.decodeLatency, now);
  if (core.dibMissesQueued > 0) end = decodeMisses(core, end, now);
  delay(core, from, end, core.dispatchLatency, now);
  core.decoded = end;
}

/** Returns the first miss beyond `decode_width`, or `end`. */
function decodeMisses(core: Core, end: i64, now: Cycle): i64 {
  const marks = core.marks;
  let left = core.decodeWidth;
  let position = marks.first(Mark.DibMiss, core.decoded, end);
  for (; position < end && left > 0; position = marks.first(Mark.DibMiss, position + 1, end), left--) {
    const instruction = core.at(position);
    const window = instruction.pc >> core.windowBits;
    if (!isRecent(core, window)) core.dib.put(window);
    noteRecent(core, window);
    if (instruction.is(Info.ClearedInDecode)) core.resumeAt = now + core.mispredictPenalty;
  }
  core.dibMissesQueued -= core.decodeWidth - left;
  return position;
}

export function promotionLimit(core: Core): i32 {
  const hitsQueued = i32(core.promoted - core.decoded) - core.dibMissesQueued;
  return min(core.fetchWidth, min(DIB_HIT_ROOM - hitsQueued, core.decodeBufferSize - core.dibMissesQueued));
}

export function promote(core: Core, now: Cycle): void {
  const from = core.promoted;
  let end = min(core.checked, from + promotionLimit(core));
  if (end === from) return;
  if (from < core.dibMissesEnd) {
    end = core.marks.first(Mark.Unfetched, from, end);
    core.dibMissesQueued += core.marks.count(Mark.DibMiss, from, end);
  }
  if (isLong(core.decodeLatency)) delayDecoding(core, from, end, now);
  core.promoted = end;
  core.requested = max(core.requested, end);
}

function delayDecoding(core: Core, from: i64, end: i64, now: Cycle): void {
  delay(core, from, end, core.decodeLatency, now);
  for (let position = from; position < end; position++) {
    if (!core.marks.has(Mark.DibMiss, position)) core.at(position).readyAt = now + DIB_LATENCY;
  }
}

/** Even a DIB hit is requested, if it is still in the buffer. */
export function fetch(core: Core): void {
  const l1i = core.l1i;
  for (let groups = core.fetchGroups; core.requested < core.checked && groups > 0 && l1i.rq.admits(); groups--) {
    const from = core.requested;
    const end = core.marks.first(Mark.NewLine, from + 1, core.read);
    const first = core.at(from);
    const request = loadFor(core, first, first.pc);
    request.flags = u8(Flag.Untranslated | Flag.Fetch);
    request.waiters = Waiters.create(from, end, first.pc >> LINE_BITS);
    l1i.ask(l1i.rq, request);
    core.requested = end;
  }
}

/** Instructions that follow one another in a window fare alike. */
export function checkDib(core: Core): void {
  for (let from = core.checked; from < core.read; from = core.checked) {
    const end = core.marks.first(Mark.NewWindow, from + 1, core.read);
    const window = core.at(from).pc >> core.windowBits;
    core.checked = end;
    if (core.dib.lookUp(window) !== null) {
      noteRecent(core, window);
    } else {
      core.marks.fill(Mark.Unfetched, from, end, true);
      core.marks.fill(Mark.DibMiss, from, end, true);
      core.dibMissesEnd = end;
    }
  }
}

function isRecent(core: Core, window: u64): bool {
  return window === core.recentWindow && core.hasRecentWindow !== 0;
}

function noteRecent(core: Core, window: u64): void {
  core.recentWindow = window;
  core.hasRecentWindow = 1;
}
