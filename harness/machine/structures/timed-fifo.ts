import { type Clock, Cycle } from '../clock.ts';

/** A FIFO of integers, each with the cycle at which it is ready. The caller keeps within the capacity. */
export class TimedFifo {
  private readonly items: Int32Array;
  private readonly readyCycles: Int32Array;
  private readonly mask: number;
  private head = 0;
  private tail = 0;

  constructor(clock: Clock, capacity: number) {
    // At least one cell is always empty, and an empty cell is never ready.
    const length = 1 << (32 - Math.clz32(capacity));
    this.items = new Int32Array(length);
    this.readyCycles = clock.cycles(length);
    this.mask = length - 1;
  }

  get size(): number {
    return (this.tail - this.head) & this.mask;
  }

  /** When the head is ready; `Never` if there is none. */
  get readyAt(): number {
    return this.readyCycles[this.head];
  }

  peek(): number {
    return this.items[this.head];
  }

  push(item: number, readyAt: number): void {
    const { tail } = this;
    this.items[tail] = item;
    this.readyCycles[tail] = readyAt;
    this.tail = (tail + 1) & this.mask;
  }

  /** Joins ahead of the higher items that are ready in the same cycle. */
  pushInOrder(item: number, readyAt: number): void {
    const { items, readyCycles, mask } = this;
    let place = this.tail;
    this.push(item, readyAt);
    for (let ahead = (place - 1) & mask; place !== this.head; ahead = (ahead - 1) & mask) {
      if (readyCycles[ahead] !== readyAt || items[ahead] < item) break;
      items[place] = items[ahead];
      items[ahead] = item;
      place = ahead;
    }
  }

  pop(): number {
    const { head } = this;
    this.readyCycles[head] = Cycle.Never;
    this.head = (head + 1) & this.mask;
    return this.items[head];
  }
}
