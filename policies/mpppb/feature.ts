/** What a feature reads. The first six are facts about the access; `Pc` + n is the n-th latest pc, 0 the current. */
export const enum Input {
  Zero,
  /** The access hits a line that was recently used. */
  Burst,
  /** The access is a miss. */
  Insert,
  /** The previous access to the set was a miss. */
  LastMiss,
  Offset,
  /** The address with its byte offset zeroed. */
  Address,
  Pc,
}

const OFFSET_BITS = 6;
export const OFFSET_MASK = (1 << OFFSET_BITS) - 1;

/** Some bits of an input. */
export interface Field {
  readonly input: number;
  readonly shift: number;
  readonly mask: number;
}

/** A field, perhaps XORed with the pc and with a prefetch flag, that indexes a table of weights. */
export interface Feature extends Field {
  /** The sampler depth at which this feature counts a line as dead. */
  readonly associativity: number;
  readonly pcMask: number;
  readonly prefetchMask: number;
  /** The weights in its table. */
  readonly size: number;
  /** The bits of an index that the sampler stores. */
  readonly storedMask: number;
}

/** Bits `first` to `last` of an input, both included. */
export function field(input: number, first: number, last: number): Field {
  return { input, shift: first, mask: (1 << (last - first + 1)) - 1 };
}

/** The bits of a field that are not always 0. */
export function varyingBits({ input, shift, mask }: Field): number {
  return input === Input.Address ? (~OFFSET_MASK >>> shift) & mask : mask;
}
