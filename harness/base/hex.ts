const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16));
const PADDED = BYTES.map((digits) => digits.padStart(2, '0'));

function padded(word: number): string {
  return PADDED[word >>> 24] + PADDED[(word >>> 16) & 0xff] + PADDED[(word >>> 8) & 0xff] + PADDED[word & 0xff];
}

function unpadded(word: number): string {
  return word >>> 8 === 0 ? BYTES[word] : unpadded(word >>> 8) + PADDED[word & 0xff];
}

/** `0x` and the digits of a 64-bit number, from its halves. An export has billions, so it avoids BigInt. */
export function hex(high: number, low: number): string {
  return high === 0 ? `0x${unpadded(low)}` : `0x${unpadded(high)}${padded(low)}`;
}
