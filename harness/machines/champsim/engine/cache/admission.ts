import { Cycle } from '../../../shared/engine/cycle';
import { Channel } from '../channel/channel';
import { Queue } from '../channel/queue';
import { Flag, Request } from '../channel/request';
import { phase } from '../time/phase';
import { Cache } from './cache';
import { Level } from './levels';
import { noteUntranslated } from './translation';

/** Whether anything waits, and the pipeline has room. */
export function canAdmit<L extends Level>(cache: Cache<L>): bool {
  let waiting = cache.occupied;
  if (!cache.level.isTlb) waiting |= cache.prefetches.length;
  if (cache.level.translates) waiting |= cache.translatedStash.length;
  return waiting !== 0 && cache.pipeline.length < cache.pipelineSize;
}

/** Moves requests to the pipeline: from the stash, then the channels in rotation, then the cache's own prefetches. */
export function admit<L extends Level>(cache: Cache<L>, now: Cycle): void {
  const readyAt = now + phase.latency(cache.hitLatency);
  const budget = i32(min(cache.pipelineSize - cache.pipeline.length, i64(cache.maxTagCheck)));
  let left = budget;
  let barredFlags = 0;
  if (cache.level.translates) {
    if (cache.translatedStash.length + cache.stash.length >= cache.mshrSize) barredFlags = Flag.Untranslated;
    for (; left > 0 && !cache.translatedStash.isEmpty; left--) enter(cache, cache.translatedStash.take(), readyAt);
  }
  const count = cache.upperCount;
  const share = shareOf(left, count);
  const occupied = cache.occupied;
  const first = (occupied & (occupied - 1)) === 0 ? 0 : i32(now % count);
  // The channels before the first go last.
  for (let channels = rotr(occupied, first); channels !== 0; channels &= channels - 1) {
    const channel = cache.upper[(ctz(channels) + first) & 31];
    if (!cache.level.isTlb && !channel.wq.isEmpty) {
      left -= admitFrom(cache, channel, channel.wq, min(share, left), barredFlags, readyAt);
    }
    left -= admitFrom(cache, channel, channel.rq, min(share, left), barredFlags, readyAt);
    if (cache.level.isLower && !channel.pq.isEmpty) {
      left -= admitFrom(cache, channel, channel.pq, min(share, left), barredFlags, readyAt);
    }
  }
  if (cache.level.isTlb) return;
  for (; left > 0 && isOpen(cache.prefetches, barredFlags); left--) enter(cache, cache.prefetches.take(), readyAt);
  cache.isBarred = left === budget;
}

function shareOf(budget: i32, channels: i32): i32 {
  if (channels === 1) return budget;
  return budget < 2 * channels ? 1 : budget / channels;
}

function admitFrom<L extends Level>(
  cache: Cache<L>,
  channel: Channel,
  queue: Queue,
  most: i32,
  barredFlags: i32,
  readyAt: Cycle,
): i32 {
  let admitted = 0;
  for (; isOpen(queue, barredFlags) && admitted < most; admitted++) enter(cache, channel.take(queue), readyAt);
  return admitted;
}

function isOpen(queue: Queue, barredFlags: i32): bool {
  return !queue.isEmpty && !queue.head.has(barredFlags);
}

function enter<L extends Level>(cache: Cache<L>, request: Request, readyAt: Cycle): void {
  request.readyAt = readyAt;
  cache.pipeline.add(request);
  if (cache.level.translates && request.has(Flag.Untranslated)) noteUntranslated(cache, request);
}
