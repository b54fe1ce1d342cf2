// How an L1 gets the physical addresses of its requests.
import { Cycle } from '../../../shared/engine/cycle';
import { Entry } from '../../../shared/engine/fifo';
import { Queue } from '../channel/queue';
import { Flag, Request } from '../channel/request';
import { LINE_BITS, PAGE_BITS, PAGE_OFFSET_MASK } from '../units';
import { Cache } from './cache';
import { Level } from './levels';

/** Each answer translates every entry of its page, whether or not that had asked. */
export function takeTranslations<L extends Level>(cache: Cache<L>): void {
  const answers = cache.tlb.answers;
  const pipeline = cache.pipeline;
  const stash = cache.stash;
  do {
    const answer = answers.pop();
    for (let before: Entry = pipeline; pipeline.hasAfter(before); before = before.next) {
      const request = pipeline.after(before);
      if (!(i32(request.has(Flag.Untranslated)) & i32(isInPage(request, answer)))) continue;
      translate(cache, request, answer);
      cache.untranslated--;
    }
    for (let before: Entry = stash; stash.hasAfter(before); ) {
      if (isInPage(stash.after(before), answer)) {
        const request = stash.takeAfter(before);
        translate(cache, request, answer);
        cache.translatedStash.add(request);
      } else {
        before = before.next;
      }
    }
    answer.free();
  } while (!answers.isEmpty);
}

/** For a request that has just joined the pipeline. If no other is waiting to ask, it is next, so it asks at once. */
export function noteUntranslated<L extends Level>(cache: Cache<L>, request: Request): void {
  cache.untranslated++;
  if (cache.unasked === 0 && cache.tlb.rq.admits()) {
    ask(cache, request);
  } else {
    request.flags |= u8(Flag.Unasked);
    cache.unasked++;
  }
}

export function askTlb<L extends Level>(cache: Cache<L>): void {
  askFor(cache, cache.pipeline);
  askFor(cache, cache.stash);
}

/** Untranslated entries that are ready leave the pipeline. */
export function stashUntranslated<L extends Level>(cache: Cache<L>, now: Cycle): void {
  const pipeline = cache.pipeline;
  for (let before: Entry = pipeline; before.next.readyAt <= now; ) {
    if (pipeline.after(before).has(Flag.Untranslated)) {
      cache.stash.add(pipeline.takeAfter(before));
      cache.untranslated--;
    } else {
      before = before.next;
    }
  }
}

function askFor<L extends Level>(cache: Cache<L>, queue: Queue): void {
  for (let before: Entry = queue; queue.hasAfter(before); before = before.next) {
    const request = queue.after(before);
    if (!request.has(Flag.Unasked)) continue;
    if (!cache.tlb.rq.admits()) return;
    ask(cache, request);
    request.clear(Flag.Unasked);
    cache.unasked--;
  }
}

function ask<L extends Level>(cache: Cache<L>, request: Request): void {
  const tlb = cache.tlb;
  tlb.ask(tlb.rq, Request.forTlb(request.address, request.core));
}

function isInPage(request: Request, answer: Request): bool {
  return request.virtualAddress >> PAGE_BITS === answer.key;
}

function translate<L extends Level>(cache: Cache<L>, request: Request, answer: Request): void {
  request.address = (u64(answer.page) << PAGE_BITS) | (request.virtualAddress & PAGE_OFFSET_MASK);
  request.key = request.address >> LINE_BITS;
  cache.unasked -= i32(request.has(Flag.Unasked));
  request.clear(Flag.Untranslated | Flag.Unasked);
}
