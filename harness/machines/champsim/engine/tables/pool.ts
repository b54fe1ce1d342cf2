import { ahead, allocateRows } from '../../../shared/engine/storage';

const BATCH = 64;

/** Structures for reuse, the last one freed first. A free one links to the next by its first word. */
@unmanaged
export class Pool<T> {
  private firstFree: usize;

  /** Its fields hold whatever they last did. */
  take(): T {
    if (this.firstFree === 0) this.restock();
    const taken = this.firstFree;
    this.firstFree = load<usize>(taken);
    return changetype<T>(taken);
  }

  free(item: T): void {
    store<usize>(changetype<usize>(item), this.firstFree);
    this.firstFree = changetype<usize>(item);
  }

  private restock(): void {
    const batch = allocateRows<T>(BATCH);
    for (let index = 0; index < BATCH; index++) this.free(ahead(batch, index));
  }
}
