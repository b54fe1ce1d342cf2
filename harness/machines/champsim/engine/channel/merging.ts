import { Entry } from '../../../shared/engine/fifo';
import { Channel, Receiver } from './channel';
import { Queue } from './queue';
import { Request } from './request';
import { joinWaiters } from './waiters';

/** Examines what has come since the cache's last turn. With `byByte`, the same place is the same byte, not key. */
export function merge(cache: Receiver, byByte: bool): void {
  for (let channels = cache.colliding; channels !== 0; channels &= channels - 1) {
    const channel = cache.upper[ctz(channels)];
    if (channel.wq.length > 1) mergeWrites(channel, byByte);
    if (!channel.rq.isEmpty) mergeReads(channel, channel.rq, byByte);
    if (!channel.pq.isEmpty) mergeReads(channel, channel.pq, byByte);
  }
  cache.colliding = 0;
}

function mergeWrites(channel: Channel, byByte: bool): void {
  const wq = channel.wq;
  for (let before: Entry = wq; wq.hasAfter(before); ) {
    const write = wq.after(before);
    if (isNew(channel, write) && firstAtPlace(wq, write, byByte) !== write) remove(channel, wq, before).free();
    else before = write;
  }
}

function mergeReads(channel: Channel, queue: Queue, byByte: bool): void {
  for (let before: Entry = queue; queue.hasAfter(before); ) {
    const read = queue.after(before);
    if (!isNew(channel, read)) {
      before = read;
    } else if (firstAtPlace(channel.wq, read, byByte) !== null) {
      channel.receiver.answer(remove(channel, queue, before));
    } else {
      const earlier = changetype<Request>(firstAtPlace(queue, read, false));
      if (earlier === read) before = read;
      else absorb(earlier, remove(channel, queue, before));
    }
  }
}

/** The survivor gains the other's waiters and its wish for an answer. */
export function absorb(survivor: Request, other: Request): void {
  survivor.waiters = joinWaiters(survivor.waiters, other.waiters);
  survivor.answerTo |= other.answerTo;
  other.free();
}

function isNew(channel: Channel, request: Request): bool {
  return request.readyAt === channel.receiver.lastTurn;
}

function firstAtPlace(queue: Queue, request: Request, byByte: bool): Request | null {
  for (let before: Entry = queue; queue.hasAfter(before); before = before.next) {
    const other = queue.after(before);
    if (other.key === request.key && (!byByte || other.address === request.address)) return other;
  }
  return null;
}

function remove(channel: Channel, queue: Queue, before: Entry): Request {
  const request = queue.takeAfter(before);
  channel.noteLeaving(queue, request);
  return request;
}
