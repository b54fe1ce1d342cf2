const enum Gshare {
  Bits = 14,
  Mask = (1 << Bits) - 1,
  WeaklyTaken = 2,
  /** The next value of a counter, two bits for each of (not taken, 0..3) and then (taken, 0..3). */
  Transitions = 0b11_11_10_01_10_01_00_00,
}

/** Gshare. It trains at once, so its verdicts depend on the trace alone. */
export class BranchPredictor {
  /** The latest outcome is in bit 0. */
  history = 0;
  private readonly counters = new Uint8Array(1 << Gshare.Bits).fill(Gshare.WeaklyTaken);

  /** Trains on a branch; `taken` is 0 or 1. Returns 1 if it was mispredicted. */
  mispredicts(pcLow: number, pcHigh: number, taken: number): number {
    const index = (pcLow ^ (pcLow >>> 14) ^ (pcLow >>> 28) ^ (pcHigh << 4) ^ this.history) & Gshare.Mask;
    const counter = this.counters[index];
    this.counters[index] = (Gshare.Transitions >> ((taken << 3) | (counter << 1))) & 3;
    this.history = ((this.history << 1) | taken) & Gshare.Mask;
    return (counter >> 1) ^ taken;
  }
}
