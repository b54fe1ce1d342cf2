// The steps between the fetch buffer and the dispatch buffer.
import { Cycle } from '../../../shared/engine/cycle';
import { Flag } from '../channel/request';
import { Waiters } from '../channel/waiters';
import { phase } from '../time/phase';
import { LINE_BITS } from '../units';
import { Core } from './core';
import { Info, Instruction } from './instruction';
import { loadFor } from './loads';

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
      if (run.line === answer.virtualAddress >> LINE_BITS) {
        // Those that have left the fetch buffer cost nothing.
        let position = max(run.first, core.promoted);
        const end = min(run.end, position + budget);
        for (; position < end; position++, budget--) core.at(position).isFetched = true;
        run.first = position;
        if (position < run.end) return;
      }
      answer.waiters = run.dropRun();
    }
    answers.pop().free();
  }
}

export function decode(core: Core, now: Cycle): void {
  const end = min(min(core.promoted, core.decoded + DECODE_MOVES), core.dispatched + core.dispatchBufferSize);
  for (let missesLeft = core.decodeWidth; core.decoded < end; core.decoded++) {
    const instruction = core.at(core.decoded);
    if (instruction.readyAt > now) break;
    if (instruction.isDibHit) {
      core.dibHitsQueued--;
    } else {
      if (missesLeft-- === 0) break;
      decodeMiss(core, instruction, now);
    }
    instruction.readyAt = now + phase.latency(core.dispatchLatency);
  }
}

function decodeMiss(core: Core, instruction: Instruction, now: Cycle): void {
  const window = instruction.pc >> core.windowBits;
  if (!isRecent(core, window)) {
    core.dib.put(window);
    noteRecent(core, window);
  }
  if (!instruction.is(Info.ClearedInDecode)) return;
  instruction.info &= ~Info.Mispredicted;
  core.resumeAt = now + core.mispredictPenalty;
}

export function promotionLimit(core: Core): i32 {
  const missesQueued = i32(core.promoted - core.decoded) - core.dibHitsQueued;
  return min(core.fetchWidth, min(DIB_HIT_ROOM - core.dibHitsQueued, core.decodeBufferSize - missesQueued));
}

export function promote(core: Core, now: Cycle): void {
  const end = min(core.checked, core.promoted + promotionLimit(core));
  for (; core.promoted < end; core.promoted++) {
    const instruction = core.at(core.promoted);
    if (!instruction.isFetched) break;
    core.dibHitsQueued += i32(instruction.isDibHit);
    instruction.readyAt = now + select(DIB_LATENCY, phase.latency(core.decodeLatency), instruction.isDibHit);
  }
  core.requested = max(core.requested, core.promoted);
}

/** Even a DIB hit is requested, if it is still in the buffer. */
export function fetch(core: Core): void {
  const l1i = core.l1i;
  for (let groups = core.fetchGroups; groups > 0 && core.requested < core.checked && l1i.rq.admits(); groups--) {
    const first = core.at(core.requested);
    const line = first.pc >> LINE_BITS;
    let end = core.requested + 1;
    while (end < core.read && core.at(end).pc >> LINE_BITS === line) end++;
    const request = loadFor(core, first, first.pc);
    request.flags |= u8(Flag.Fetch);
    request.waiters = Waiters.create(core.requested, end, line);
    l1i.ask(l1i.rq, request);
    core.requested = end;
  }
}

export function checkDib(core: Core): void {
  for (; core.checked < core.read; core.checked++) {
    const instruction = core.at(core.checked);
    const window = instruction.pc >> core.windowBits;
    if (!isRecent(core, window) && core.dib.lookUp(window) === null) continue;
    noteRecent(core, window);
    instruction.isDibHit = true;
    instruction.isFetched = true;
  }
}

function isRecent(core: Core, window: u64): bool {
  return window === core.recentWindow && core.hasRecentWindow !== 0;
}

function noteRecent(core: Core, window: u64): void {
  core.recentWindow = window;
  core.hasRecentWindow = 1;
}
