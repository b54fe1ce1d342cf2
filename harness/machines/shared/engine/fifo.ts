import { Cycle, NEVER } from './cycle';
import { isBefore } from './storage';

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
    entry.next = before.next;
    before.next = entry;
    if (entry.next === END) this.last = entry;
  }

  pop(): T {
    const entry = this.next;
    const next = entry.next;
    this.next = next;
    this.last = select<Entry>(this, this.last, next === END);
    return changetype<T>(entry);
  }

  /** Undoes a `pop`. */
  putBack(entry: T): void {
    if (this.isEmpty) this.last = entry;
    this.next = entry;
  }
}

function goesAhead(entry: Entry, other: Entry): bool {
  if (entry.readyAt !== other.readyAt) return entry.readyAt < other.readyAt;
  return isBefore(entry, other);
}
