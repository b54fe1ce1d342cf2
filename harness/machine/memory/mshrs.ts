import type { CacheConfig } from '../../config/config.ts';
import type { Clock } from '../clock.ts';
import { Slot, SlotSet } from '../structures/slot-set.ts';
import { TimedFifo } from '../structures/timed-fifo.ts';

const enum Buckets {
  Count = 512,
  Mask = Count - 1,
}

/** A cache's outstanding misses. They are also the face that it shows to the level below. */
export class Mshrs {
  readonly requestIn: Int32Array;
  readonly keyIn: Int32Array;
  readonly free: SlotSet;
  /** The returned slots: earliest ready first, then lowest. */
  readonly returned: TimedFifo;
  inUse = 0;
  /** Chains of the slots whose keys end alike. A bucket's head is in the cell after the slots' own. */
  private readonly chains: Int16Array;
  private readonly firstBucket: number;
  private readonly latency: number;

  /** `wakeBy` asks for a tick of the cache no later than a cycle. */
  constructor(
    private readonly clock: Clock,
    config: CacheConfig,
    readonly wakeBy: (cycle: number) => void,
  ) {
    this.requestIn = new Int32Array(config.mshrs);
    this.keyIn = new Int32Array(config.mshrs);
    this.free = SlotSet.full(config.mshrs);
    this.returned = new TimedFifo(clock, config.mshrs);
    this.chains = new Int16Array(config.mshrs + Buckets.Count).fill(Slot.None);
    this.firstBucket = config.mshrs;
    this.latency = config.latency;
  }

  /** The slot with this key, or `None`. */
  find(key: number): number {
    let slot = this.chains[this.firstBucket + (key & Buckets.Mask)];
    while (slot !== Slot.None && this.keyIn[slot] !== key) slot = this.chains[slot];
    return slot;
  }

  take(request: number, key: number): void {
    const slot = this.free.takeLowest();
    const bucket = this.firstBucket + (key & Buckets.Mask);
    this.requestIn[slot] = request;
    this.keyIn[slot] = key;
    this.chains[slot] = this.chains[bucket];
    this.chains[bucket] = slot;
    this.inUse++;
  }

  /** How the level below answers. */
  markReturned(key: number): void {
    const readyAt = this.clock.after(this.latency);
    this.returned.pushInOrder(this.find(key), readyAt);
    this.wakeBy(readyAt);
  }

  freeFirstReturned(): void {
    const { chains } = this;
    const slot = this.returned.pop();
    let before = this.firstBucket + (this.keyIn[slot] & Buckets.Mask);
    while (chains[before] !== slot) before = chains[before];
    chains[before] = chains[slot];
    this.free.add(slot);
    this.inUse--;
  }
}
