import type { SetLines } from 'cachecup/policy';
import { LruStack } from '../parts/lru-stack.ts';

/** LRU order in which a new line may enter at either end. */
export class InsertionStack extends LruStack {
  /** Invalid ways go first, since a line that enters at the old end would hide them. */
  victim(set: number, lines: SetLines): number {
    const invalid = lines.firstInvalid();
    return invalid >= 0 ? invalid : this.oldest(set);
  }

  place(set: number, way: number, isNewest: boolean): void {
    if (isNewest) this.touch(set, way);
    else this.moveTo(set, way, this.ways - 1);
  }
}
