export const LINE_BITS: u64 = 6;
export const PAGE_BITS: u64 = 12;
export const LINE_OFFSET_MASK: u64 = 63;
export const PAGE_OFFSET_MASK: u64 = 4095;

/** Of a power of two. */
export function log2(value: i32): i32 {
  return ctz(value);
}

export function powerOfTwoFrom(least: i32): i32 {
  return 1 << (32 - clz(least - 1));
}

export function divideRoundingUp(dividend: u64, divisor: u64): u64 {
  return (dividend + divisor - 1) / divisor;
}
