import { Cycle } from '../../../shared/engine/cycle';
import { Entry } from '../../../shared/engine/fifo';
import { CacheCounter, Outcome, Replacement, Type } from '../../protocol';
import { Flag, Request } from '../channel/request';
import { Block, State } from './blocks';
import { Cache } from './cache';
import { hosted } from './hosted';
import { Level } from './levels';
import { handleMiss } from './misses';
import { runPrefetcher, runsPrefetcher } from './prefetchers';

/** Looks up the ready entries at the pipeline's head, and then handles the misses. Returns when to look up next. */
export function lookUp<L extends Level>(cache: Cache<L>, now: Cycle): Cycle {
  const pipeline = cache.pipeline;
  const length = pipeline.length;
  let left = cache.maxTagCheck;
  do {
    const request = pipeline.take();
    if (!cache.level.isTlb) cache.lastCore = request.core;
    if (runsPrefetcher(cache, request)) runPrefetcher(cache, request);
    if (!hits(cache, request)) cache.missed.push(request);
  } while (--left > 0 && pipeline.headReadyAt <= now);

  if (cache.missed.isEmpty) return pipeline.headReadyAt;
  let lastBlocked: Entry = pipeline;
  let isWatched = cache.reportsMisses;
  do {
    const request = cache.missed.pop();
    if (handleMiss(cache, request, now)) continue;
    pipeline.addAfter(lastBlocked, request);
    lastBlocked = request;
    if (runsPrefetcher(cache, request)) isWatched = true;
  } while (!cache.missed.isEmpty);
  if (isWatched || pipeline.length < length) return pipeline.headReadyAt;

  // All were blocked, and nothing sees them try again. A fill or room below wakes the cache.
  let unready = lastBlocked.next;
  while (unready.readyAt <= now) unready = unready.next;
  return unready.readyAt;
}

/** Tells the policy, and deals with a hit. */
function hits<L extends Level>(cache: Cache<L>, request: Request): bool {
  const blocks = cache.blocks;
  const isHosted = cache.level.isLower && blocks.replacement >= Replacement.Module;
  const found = isHosted ? hosted.lookUp(request) : blocks.find(request.key);
  if (found === null) return false;
  const block: Block = found;
  const isWrite = !cache.level.isTlb && request.type === Type.Write;
  if (!isHosted) blocks.noteHit(blocks.setOf(request.key), block.way, isWrite);
  cache.count(request, Outcome.Hit);
  if (cache.level.isTlb) {
    request.page = block.page;
  } else {
    block.state |= u8(select(State.Dirty, State.Reused, isWrite));
    if (block.is(State.Prefetched) && !request.has(Flag.OwnPrefetch)) {
      block.state &= u8(~State.Prefetched);
      cache.counters[CacheCounter.PrefetchesUseful]++;
    }
  }
  if (cache.level.isLower && cache.followsStreams) hosted.followStream(request);
  cache.answer(request);
  return true;
}
