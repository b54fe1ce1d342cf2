import { Cycle } from '../../../shared/engine/cycle';
import { merge } from '../channel/merging';
import { admit, canAdmit } from './admission';
import { Cache } from './cache';
import { fill, takeAnswers } from './fills';
import { Level } from './levels';
import { lookUp } from './lookups';
import { continueRun, hasRun } from './prefetchers';
import { askTlb, stashUntranslated, takeTranslations } from './translation';

/** A turn of a cache or TLB. Returns the cycle of the next that it needs. */
export function takeCacheTurn<L extends Level>(cache: Cache<L>, now: Cycle): Cycle {
  const translates = cache.level.translates;
  if (cache.colliding !== 0) merge(cache, cache.mergesByByte);
  cache.lastTurn = now;
  if (!cache.below.answers.isEmpty) takeAnswers(cache, now);
  if (translates && !cache.tlb.answers.isEmpty) takeTranslations(cache);
  if (nextFill(cache) <= now) fill(cache, now);
  if (canAdmit(cache)) admit(cache, now);
  if (translates && cache.unasked > 0) askTlb(cache);
  if (translates && cache.untranslated > 0 && cache.pipeline.headReadyAt <= now) stashUntranslated(cache, now);
  let nextLookup = cache.pipeline.headReadyAt;
  if (nextLookup <= now) nextLookup = lookUp(cache, now);
  if (hasRun(cache)) {
    continueRun(cache);
    return now + 1;
  }
  return canAdmit(cache) && !cache.isBarred ? now + 1 : min(nextLookup, nextFill(cache));
}

function nextFill<L extends Level>(cache: Cache<L>): Cycle {
  return cache.level.isLower ? min(cache.returned.headReadyAt, cache.writes.headReadyAt) : cache.returned.headReadyAt;
}
