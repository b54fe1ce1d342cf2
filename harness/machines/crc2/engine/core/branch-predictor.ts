import { Cells } from '../../../shared/engine/storage';

const INDEX_BITS = 14;
const INDEX_MASK = (1 << INDEX_BITS) - 1;
const WEAKLY_TAKEN: u8 = 2;
/** The next value of a counter, two bits for each of (not taken, 0..3) and then (taken, 0..3). */
const TRANSITIONS = 0b11_11_10_01_10_01_00_00;

/** Gshare. It trains at once, so its verdicts depend on the trace alone. */
export namespace predictor {
  const counters = changetype<Cells<u8>>(memory.data(1 << INDEX_BITS));
  /** The latest outcome is in bit 0. */
  let history = 0;

  export function build(): void {
    memory.fill(changetype<usize>(counters), WEAKLY_TAKEN, 1 << INDEX_BITS);
  }

  /** Trains on a branch; `taken` is 0 or 1. Returns 1 if it was mispredicted. */
  export function mispredicts(pc: u64, taken: i32): i32 {
    const index = (i32(pc ^ (pc >> INDEX_BITS) ^ (pc >> (2 * INDEX_BITS))) ^ history) & INDEX_MASK;
    const counter = i32(counters[index]);
    counters[index] = u8((TRANSITIONS >> ((taken << 3) | (counter << 1))) & 3);
    history = ((history << 1) | taken) & INDEX_MASK;
    return (counter >> 1) ^ taken;
  }
}
