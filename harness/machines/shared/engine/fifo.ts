import { Cycle, NEVER } from './cycle';
import { allocate, isBefore } from './storage';

/** What can wait in one FIFO and be found in one index. */
@unmanaged
export class Entry {
  key: u64;
  readyAt: Cycle;
  next: Entry;
  nextInBucket: Entry | null;
}

/** Follows the last entry of every FIFO, and is never ready. */
const END = changetype<Entry>(memory.data<u64>([0, NEVER, 0]));

/** A FIFO that is linked through its entries. It stands in for an entry itself, ahead of the first. */
@unmanaged
export class Fifo<T extends Entry> extends Entry {
  private last: Entry;

  open(): void {
    this.next = END;
    this.last = this;
  }

  get isEmpty(): bool {
    return this.next === END;
  }

  get head(): T {
    return changetype<T>(this.next);
  }

  /** `NEVER` if it is empty. */
  get headReadyAt(): Cycle {
    return this.next.readyAt;
  }

  push(entry: T): void {
    entry.next = END;
    this.last.next = entry;
    this.last = entry;
  }

  /** Joins ahead of the entries that are ready in the same cycle and lie at higher addresses. */
  pushInOrder(entry: T): void {
    let before: Entry = this;
    while (goesAhead(before.next, entry)) before = before.next;
    this.insertAfter(before, entry);
  }

  pop(): T {
    const entry = this.next;
    const next = entry.next;
    this.next = next;
    this.last = select<Entry>(this, this.last, next === END);
    return changetype<T>(entry);
  }

  /** In these four, `before` is an entry, or the FIFO itself for its head. */
  hasAfter(before: Entry): bool {
    return before.next !== END;
  }

  after(before: Entry): T {
    return changetype<T>(before.next);
  }

  insertAfter(before: Entry, entry: T): void {
    entry.next = before.next;
    before.next = entry;
    if (entry.next === END) this.last = entry;
  }

  removeAfter(before: Entry): T {
    const entry = before.next;
    before.next = entry.next;
    if (entry.next === END) this.last = before;
    return changetype<T>(entry);
  }

  /** Undoes a `pop`. */
  putBack(entry: T): void {
    if (this.isEmpty) this.last = entry;
    this.next = entry;
  }
}

export function createFifo<T extends Entry>(): Fifo<T> {
  const fifo = allocate<Fifo<T>>(offsetof<Fifo<T>>());
  fifo.open();
  return fifo;
}

function goesAhead(entry: Entry, other: Entry): bool {
  if (entry.readyAt !== other.readyAt) return entry.readyAt < other.readyAt;
  return isBefore(entry, other);
}
