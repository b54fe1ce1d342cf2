export const ONES = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length);

/**
 * Which bits of some memory carry information. A bit does if it has changed, and has not merely copied the bit below
 * it: so a counter from -4 to 3 is 3 bits wide, although all 32 of its int have changed.
 */
export class ChangedBits {
  private readonly changed: Uint8Array;
  private readonly unlikeNeighbour: Uint8Array;

  constructor(readonly bytes: number) {
    this.changed = new Uint8Array(bytes);
    this.unlikeNeighbour = new Uint8Array(bytes);
  }

  /** Takes in how 8 bytes at `at` differ from before, as two 32-bit halves. */
  note(at: number, low: number, high: number): void {
    const unlikeLow = low ^ (low << 1);
    const unlikeHigh = high ^ ((high << 1) | (low >>> 31));
    for (let byte = 0; byte < 4; byte++) {
      this.changed[at + byte] |= low >>> (8 * byte);
      this.changed[at + 4 + byte] |= high >>> (8 * byte);
      this.unlikeNeighbour[at + byte] |= unlikeLow >>> (8 * byte);
      this.unlikeNeighbour[at + 4 + byte] |= unlikeHigh >>> (8 * byte);
    }
  }

  /** Takes in how one byte differs from before, and how the byte below it does. */
  noteByte(at: number, difference: number, below: number): void {
    this.changed[at] |= difference;
    this.unlikeNeighbour[at] |= difference ^ ((difference << 1) | (below >>> 7));
  }

  /** At least 1 if anything in the range has changed. `ignored` has a mask for each of the range's bytes. */
  count(start = 0, bytes = this.bytes, ignored?: Uint8Array): number {
    let bits = 0;
    let anyChange = 0;
    for (let at = start; at < start + bytes; at++) {
      const changed = ignored ? this.changed[at] & ~ignored[at - start] : this.changed[at];
      bits += ONES[changed & this.unlikeNeighbour[at]];
      anyChange |= changed;
    }
    return anyChange === 0 ? 0 : Math.max(1, bits);
  }

  /** The places of the bits in a range that carry information, from the lowest. */
  places(start: number, bytes: number): number[] {
    const all = Array.from({ length: 8 * bytes }, (_, bit) => 8 * start + bit);
    return all.filter((bit) => ((this.changed[bit >>> 3] & this.unlikeNeighbour[bit >>> 3]) >>> (bit & 7)) & 1);
  }

  /** A copy of the first `bytes`. */
  slice(bytes: number): ChangedBits {
    const copy = new ChangedBits(bytes);
    copy.changed.set(this.changed.subarray(0, bytes));
    copy.unlikeNeighbour.set(this.unlikeNeighbour.subarray(0, bytes));
    return copy;
  }

  /** Lays a range over `element`, as many times as it fits, to find how wide an array's elements are together. */
  foldInto(element: ChangedBits, start: number, bytes: number): void {
    for (let byte = 0; byte < bytes; byte++) {
      if (this.changed[start + byte] === 0) continue;
      element.changed[byte % element.bytes] |= this.changed[start + byte];
      element.unlikeNeighbour[byte % element.bytes] |= this.unlikeNeighbour[start + byte];
    }
  }

  clear(start: number, bytes: number): void {
    this.changed.fill(0, start, start + bytes);
    this.unlikeNeighbour.fill(0, start, start + bytes);
  }
}
