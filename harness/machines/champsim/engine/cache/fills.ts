import { Cycle } from '../../../shared/engine/cycle';
import { CacheCounter, Outcome, Replacement, ShareCounter, Type } from '../../protocol';
import { Flag, Request } from '../channel/request';
import { phase } from '../time/phase';
import { LINE_BITS, LINE_OFFSET_MASK } from '../units';
import { Block, State } from './blocks';
import { Cache } from './cache';
import { hosted } from './hosted';
import { Level } from './levels';

/** Each answer's MSHR joins the returned FIFO. It stays an MSHR until it is installed. */
export function takeAnswers<L extends Level>(cache: Cache<L>, now: Cycle): void {
  const answers = cache.below.answers;
  do {
    const answer = answers.pop();
    const mshr = changetype<Request>(cache.mshrs.find(answer.key));
    if (cache.level.isTlb) mshr.page = answer.page;
    mshr.readyAt = now + phase.latency(cache.fillLatency);
    cache.returned.push(mshr);
    answer.free();
  } while (!answers.isEmpty);
}

/** Installs returned misses, and then writebacks. Only the LLC's are never blocked. */
export function fill<L extends Level>(cache: Cache<L>, now: Cycle): void {
  let left = cache.maxFill;
  for (; left > 0 && cache.returned.headReadyAt <= now && install(cache, cache.returned.head, now); left--) {
    const mshr = cache.returned.pop();
    cache.mshrs.remove(mshr);
    cache.mshrsInUse--;
    cache.answer(mshr);
  }
  if (!cache.level.isLower) return;
  for (; left > 0 && cache.writes.headReadyAt <= now && install(cache, cache.writes.head, now); left--) {
    cache.writes.pop().free();
  }
}

/** Returns false if a dirty victim cannot be written back. */
function install<L extends Level>(cache: Cache<L>, request: Request, now: Cycle): bool {
  const blocks = cache.blocks;
  const set = blocks.setOf(request.key);
  const isHosted = cache.level.isLower && blocks.replacement >= Replacement.Module;
  cache.lastCore = request.core;
  let way = isHosted ? hosted.install(request) : blocks.lowestEmpty(set);
  if (way < 0) way = blocks.victim(set);
  if (way < blocks.ways) {
    if (!cache.level.isTlb && !evict(cache, blocks.rowAt(set, way), request)) return false;
    if (!isHosted) blocks.noteFill(set, way, request);
    fillBlock(blocks.claim(set, way, request.key), request);
  } else {
    cache.countFor(request.core, ShareCounter.Bypasses);
  }
  cache.count(request, Outcome.Install);
  if (request.type !== Type.Prefetch) cache.counters[CacheCounter.MissLatencySum] += now - request.missedAt - 1;
  return true;
}

function evict<L extends Level>(cache: Cache<L>, victim: Block, cause: Request): bool {
  if (!victim.is(State.Valid)) {
    cache.blocks.validCount++;
    return true;
  }
  // A cachecup policy's lines are the host's, which writes them back itself.
  if (victim.is(State.Dirty) && cache.blocks.replacement !== Replacement.Policy) {
    if (!cache.below.wq.admits()) return false;
    writeBack(cache, (victim.key << LINE_BITS) | victim.offset, cause);
  }
  if (victim.is(State.Prefetched)) cache.counters[CacheCounter.PrefetchesUseless]++;
  if (!cache.level.isLower) return true;
  cache.countFor(victim.core, ShareCounter.Evictions);
  if (!victim.is(State.Reused)) cache.countFor(victim.core, ShareCounter.DeadEvictions);
  return true;
}

function fillBlock(block: Block, request: Request): void {
  const dirty = request.type === Type.Write ? State.Dirty : 0;
  block.state = u8(State.Valid | dirty | (request.has(Flag.OwnPrefetch) ? State.Prefetched : 0));
  block.core = request.core;
  block.offset = u8(request.address & LINE_OFFSET_MASK);
  block.page = request.page;
}

export function writeBack<L extends Level>(cache: Cache<L>, address: u64, cause: Request): void {
  const write = Request.create(Type.Write, address, 0, cause.core);
  write.id = cause.id;
  cache.below.send(cache.below.wq, write);
}
