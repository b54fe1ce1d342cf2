import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { DataCache } from '../memory/data-cache';
import { LINE_BITS, Request, Wanted } from '../memory/requests';
import { followStream, install, lookUp } from './contents';
import { cores } from './cores';
import { dram } from './dram';
import { tags } from './tags';

export const llc = changetype<DataCache<Llc>>(memory.data(1));

export function buildLlc(followsStreams: bool, hasSideBuffer: bool): void {
  tags.build();
  llc.level.hasSideBuffer = hasSideBuffer;
  llc.build('llc', cores.count);
  llc.level.alarm = NEVER;
  llc.level.followsStreams = followsStreams;
}

function addressOf(request: Request): f64 {
  return f64(i64((request.key << LINE_BITS) | request.offset));
}

@unmanaged
class Llc {
  /** The cycle of its next tick. */
  alarm: Cycle;
  /** The request that the stream prefetcher is looking at. */
  followed: Request;
  followsStreams: bool;
  /** It holds lines that the tags do not show. */
  hasSideBuffer: bool;
  /** It has refused a prefetch, and is to wake the L2s when it has room. */
  isPrefetchRoomAwaited: bool;

  get isFirst(): bool {
    return false;
  }

  read(request: Request): bool {
    if (!tags.mayHold(request.key) && !this.hasSideBuffer) return false;
    const pc = request.pc;
    return lookUp(addressOf(request), request.core, request.type, u32(pc), u32(pc >> 32), request.history);
  }

  write(request: Request): bool {
    return this.read(request);
  }

  fill(request: Request): bool {
    const pc = request.pc;
    const way = install(addressOf(request), request.core, request.type, u32(pc), u32(pc >> 32), request.history);
    if (way < 0) return false;
    tags.note(request.key, way);
    return true;
  }

  answer(request: Request): void {
    if (request.wanted !== Wanted.ByLlcOnly) cores.answer(request.core, request.key);
    request.release();
  }

  passRead(request: Request): void {
    dram.acceptRead(request.key, request.readyAt);
  }

  runPrefetcher(request: Request): void {
    if (!this.followsStreams) return;
    this.followed = request;
    followStream(addressOf(request));
  }

  /** A config leaves room in DRAM's read queue for each of the MSHRs. */
  canPassPrefetch(): bool {
    return true;
  }

  isTargetOf(_prefetch: Request): bool {
    return true;
  }

  passPrefetch(request: Request): void {
    this.passRead(request);
  }

  onPrefetchRoom(): void {
    if (!this.isPrefetchRoomAwaited) return;
    this.isPrefetchRoomAwaited = false;
    cores.retryPrefetches();
  }

  wakeBy(cycle: Cycle): void {
    this.alarm = min(this.alarm, cycle);
  }
}
