import { allocate, Cells, trailing } from '../../../shared/engine/storage';

const BIMODAL_COUNTERS: u64 = 16381;
const HISTORY_BITS: u64 = 14;
const COUNTERS = 1 << 14;
const COUNTER_MAX = 3;

/** The two predictors that are a table of two-bit counters. Each call predicts and then learns. */
@unmanaged
export class Counters {
  private history: u64;

  static create(): Counters {
    return allocate<Counters>(offsetof<Counters>() + COUNTERS);
  }

  bimodal(pc: u64, isTaken: bool): bool {
    return this.train(i32(pc % BIMODAL_COUNTERS), isTaken) >= 2;
  }

  /** ChampSim's threshold is 1, not 2. */
  gshare(pc: u64, isTaken: bool): bool {
    const hash = this.history ^ pc ^ (pc >> HISTORY_BITS) ^ (pc >> (2 * HISTORY_BITS));
    this.history = (this.history << 1) | u64(isTaken);
    return this.train(i32(hash) & (COUNTERS - 1), isTaken) >= 1;
  }

  /** Returns the counter as it was. */
  private train(index: i32, isTaken: bool): i32 {
    const counters = trailing<Counters, Cells<u8>>(this);
    const counter = i32(counters[index]);
    counters[index] = u8(max(0, min(COUNTER_MAX, counter + select(1, -1, isTaken))));
    return counter;
  }
}
