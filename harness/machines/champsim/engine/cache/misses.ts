import { Cycle } from '../../../shared/engine/cycle';
import { CacheCounter, Outcome, Type } from '../../protocol';
import { absorb } from '../channel/merging';
import { Flag, Request } from '../channel/request';
import { phase } from '../time/phase';
import { Cache } from './cache';
import { hosted } from './hosted';
import { Level } from './levels';

/** Returns false if the miss is blocked. */
export function handleMiss<L extends Level>(cache: Cache<L>, request: Request, now: Cycle): bool {
  request.missedAt = now;
  if (cache.level.isLower && request.type === Type.Write) {
    cache.count(request, Outcome.Miss);
    request.readyAt = now + phase.latency(cache.fillLatency);
    cache.writes.push(request);
    return true;
  }
  cache.lastCore = request.core;
  const mshr = cache.mshrs.find(request.key);
  if (mshr === null && !passDown(cache, request)) return false;
  cache.count(request, Outcome.Miss);
  if (cache.level.isLower && cache.followsStreams) hosted.followStream(request);
  if (mshr !== null) {
    join(cache, mshr, request);
  } else if (request.has(Flag.NoFill)) {
    request.free();
  } else {
    cache.mshrs.add(request);
    cache.mshrsInUse++;
  }
  return true;
}

/** Even a prefetch that will take no MSHR needs a free one. */
function passDown<L extends Level>(cache: Cache<L>, request: Request): bool {
  const below = cache.below;
  const queue = request.type === Type.Prefetch && !cache.prefetchesAsLoad ? below.pq : below.rq;
  if (cache.mshrsInUse >= cache.mshrSize || !queue.admits()) return false;
  const miss = request.copy();
  if (miss.type === Type.Write) miss.type = u8(Type.Rfo);
  miss.flags = request.flags & u8(Flag.Fetch);
  if (request.has(Flag.NoFill)) below.send(queue, miss);
  else below.ask(queue, miss);
  return true;
}

/** Anything but a prefetch takes the MSHR over, so a load that joins a store's miss leaves the line clean. */
function join<L extends Level>(cache: Cache<L>, mshr: Request, request: Request): void {
  cache.count(request, Outcome.Merge);
  if (request.type !== Type.Prefetch) {
    if (mshr.has(Flag.OwnPrefetch)) cache.counters[CacheCounter.PrefetchesUseful]++;
    if (mshr.type === Type.Prefetch) mshr.missedAt = request.missedAt;
    mshr.clear(Flag.OwnPrefetch);
    mshr.takeIdentityOf(request);
  }
  absorb(mshr, request);
}
