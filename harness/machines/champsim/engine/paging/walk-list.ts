import { allocate, Cells } from '../../../shared/engine/storage';
import { Request } from '../channel/request';
import { LINE_BITS } from '../units';

const FIRST_CAPACITY = 16;

/** The walks that wait for the L1D. Their order decides which gets which physical page. */
@unmanaged
export class WalkList {
  walks: Cells<Request>;
  private length: i32;
  private capacity: i32;

  static create(): WalkList {
    return allocate<WalkList>(offsetof<WalkList>());
  }

  add(walk: Request): void {
    if (this.length === this.capacity) this.grow();
    this.walks[this.length++] = walk;
  }

  /** Swaps those that read this line to the front, as `std::partition` does. Returns how many there are. */
  gather(line: u64): i32 {
    const walks = this.walks;
    let low = 0;
    for (let high = this.length - 1; ; low++, high--) {
      while (low <= high && walks[low].address >> LINE_BITS === line) low++;
      while (low < high && walks[high].address >> LINE_BITS !== line) high--;
      if (low >= high) break;
      const walk = walks[low];
      walks[low] = walks[high];
      walks[high] = walk;
    }
    return low;
  }

  dropFront(count: i32): void {
    this.length -= count;
    for (let place = 0; place < this.length; place++) this.walks[place] = this.walks[place + count];
  }

  private grow(): void {
    const old = this.walks;
    this.capacity = max(FIRST_CAPACITY, 2 * this.capacity);
    this.walks = Cells.allocate<Request>(this.capacity);
    for (let place = 0; place < this.length; place++) this.walks[place] = old[place];
  }
}
