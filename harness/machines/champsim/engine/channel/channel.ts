import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { ahead, allocate, Cells, trailing } from '../../../shared/engine/storage';
import { Part } from '../time/part';
import { Queue } from './queue';
import { Request } from './request';

const QUEUES = 4;
const KEY_CLASSES = 256;

/** A part that has upper channels. */
@unmanaged
export class Receiver extends Part {
  /** The cycle of the last turn that it took. */
  lastTurn: Cycle;
  /** A bit for each channel that holds requests, and for each in which two might merge. */
  occupied: i32;
  colliding: i32;
  upper: Cells<Channel>;
  upperCount: i32;

  /** Channels are numbered in the order in which they are opened. */
  openChannel(sender: Part, rqSize: i32, wqSize: i32, pqSize: i32): Channel {
    const channel = allocate<Channel>(offsetof<Channel>() + QUEUES * offsetof<Queue>() + KEY_CLASSES * sizeof<u32>());
    channel.sender = sender;
    channel.receiver = this;
    channel.bit = 1 << this.upperCount;
    for (let index = 0; index < QUEUES; index++) channel.queueAt(index).open();
    channel.rq.capacity = rqSize;
    channel.wq.capacity = wqSize;
    channel.pq.capacity = pqSize;
    if (this.upperCount === 0) this.upper = Cells.allocate<Channel>(32);
    this.upper[this.upperCount++] = channel;
    return channel;
  }

  /** Sends the request back up each channel that wants it, or frees it. Waiters go up the last, an L1I's only one. */
  answer(request: Request): void {
    let channels = request.answerTo;
    if (channels === 0) {
      request.free();
      return;
    }
    for (; (channels & (channels - 1)) !== 0; channels &= channels - 1) {
      const copy = request.copy();
      copy.page = request.page;
      this.upper[ctz(channels)].sendAnswer(copy);
    }
    this.upper[ctz(channels)].sendAnswer(request);
  }
}

/** Three queues going down, and the answers going up. While a request is in it, `readyAt` notes when it came. */
@unmanaged
export class Channel {
  sender: Part;
  receiver: Receiver;
  bit: i32;
  private held: i32;

  queueAt(index: i32): Queue {
    return ahead(trailing<Channel, Queue>(this), index);
  }

  get answers(): Fifo<Request> {
    return this.queueAt(0);
  }

  get rq(): Queue {
    return this.queueAt(1);
  }

  get wq(): Queue {
    return this.queueAt(2);
  }

  get pq(): Queue {
    return this.queueAt(3);
  }

  /** How many of its requests have each value of the key's low bits. Alone in its class, a request merges with none. */
  private get keyClasses(): Cells<u32> {
    return changetype<Cells<u32>>(this.queueAt(QUEUES));
  }

  /** The queue must admit it. */
  send(queue: Queue, request: Request): void {
    const receiver = this.receiver;
    const keyClass = i32(request.key) & (KEY_CLASSES - 1);
    const alike = this.keyClasses[keyClass];
    this.keyClasses[keyClass] = alike + 1;
    this.held++;
    request.readyAt = receiver.lastTurn;
    queue.add(request);
    receiver.occupied |= this.bit;
    receiver.colliding |= select(this.bit, 0, alike !== 0);
    receiver.wake();
  }

  /** Sends one that wants an answer. */
  ask(queue: Queue, request: Request): void {
    request.answerTo = this.bit;
    this.send(queue, request);
  }

  take(queue: Queue): Request {
    const request = queue.take();
    this.noteLeaving(queue, request);
    return request;
  }

  noteLeaving(queue: Queue, request: Request): void {
    this.keyClasses[i32(request.key) & (KEY_CLASSES - 1)]--;
    this.receiver.occupied &= select(~this.bit, -1, --this.held === 0);
    if (queue.isAwaited === 0) return;
    queue.isAwaited = 0;
    this.sender.wake();
  }

  sendAnswer(request: Request): void {
    this.answers.push(request);
    this.sender.wake();
  }
}
