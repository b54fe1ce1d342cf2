import type { CacheConfig } from '../../config/config.ts';
import type { Alarm, Clock } from '../clock.ts';
import { SlotSet } from '../structures/slot-set.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';
import { RequestIndex } from './request-index.ts';
import type { Requests } from './requests.ts';

/** A cache's outstanding misses. They are also the face that it shows to the level below. */
export class Mshrs {
  /** When the cache next has work. */
  readonly alarm: Alarm;
  readonly index: RequestIndex;
  readonly free: SlotSet;
  /** The returned slots: earliest ready first, then lowest. */
  readonly returned: TimedFifo;
  inUse = 0;
  private readonly requestIn: Int32Array;
  private readonly slotOf: Int16Array;
  private readonly latency: number;
  private readonly outerAlarm: Alarm;

  /** `outerAlarm` is that of the core, for a cache that ticks only within its core's turn. */
  constructor(
    private readonly clock: Clock,
    private readonly requests: Requests,
    config: CacheConfig,
    outerAlarm?: Alarm,
  ) {
    this.alarm = clock.alarm();
    this.index = new RequestIndex(requests);
    this.free = SlotSet.full(config.mshrs);
    this.returned = new TimedFifo(clock, config.mshrs);
    this.requestIn = new Int32Array(config.mshrs);
    this.slotOf = new Int16Array(requests.key.length);
    this.latency = config.latency;
    this.outerAlarm = outerAlarm ?? this.alarm;
  }

  take(request: number): void {
    this.hold(this.free.takeLowest(), request);
    this.inUse++;
  }

  /** A demand replaces a prefetch, keeping its slot and whether it has returned. */
  takeOver(prefetch: number, demand: number): void {
    this.index.remove(prefetch);
    this.hold(this.slotOf[prefetch], demand);
    this.requests.absorb(demand, prefetch);
  }

  /** The level below answers with its own request for the same key. */
  markReturned(answered: number): void {
    const readyAt = this.clock.after(this.latency);
    this.returned.pushInOrder(this.slotOf[this.index.find(answered)], readyAt);
    this.wakeBy(readyAt);
  }

  wakeBy(cycle: number): void {
    this.alarm.ringBy(cycle);
    this.outerAlarm.ringBy(cycle);
  }

  firstReturned(): number {
    return this.requestIn[this.returned.peek()];
  }

  freeFirstReturned(): void {
    const slot = this.returned.pop();
    this.index.remove(this.requestIn[slot]);
    this.free.add(slot);
    this.inUse--;
  }

  private hold(slot: number, request: number): void {
    this.requestIn[slot] = request;
    this.slotOf[request] = slot;
    this.index.add(request);
  }
}
