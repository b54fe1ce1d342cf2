import { type Access, mix32 } from 'cachecup/policy';

const CRC_POLYNOMIAL = 0xedb88320;

const CRC_OF_BYTE = new Int32Array(256).map((_, byte) => {
  let crc = byte;
  for (let step = 0; step < 8; step++) crc = (crc >>> 1) ^ (crc & 1 ? CRC_POLYNOMIAL : 0);
  return crc;
});

/** 32 steps of the CRC-32 shift register over a 64-bit value, given as its halves. Many contest entries hash so. */
export function crcHash(low: number, high: number): number {
  let crc = low | 0;
  for (let byte = 0; byte < 4; byte++) crc = (crc >>> 8) ^ CRC_OF_BYTE[crc & 0xff];
  return (crc ^ high) >>> 0;
}

/** A signature of 0 to 31 bits, each of which depends on the whole pc. */
export function hashPc(access: Pick<Access, 'pcLow' | 'pcHigh'>, bits: number): number {
  return mix32(access.pcLow ^ mix32(access.pcHigh)) & ~(-1 << bits);
}

/** Cuts a whole number below 2^53 into pieces of 1 to 31 bits, and XORs them together. */
export function foldBits(value: number, bits: number): number {
  const size = 2 ** bits;
  let folded = 0;
  for (let rest = value; rest > 0; rest = Math.floor(rest / size)) folded ^= rest & (size - 1);
  return folded;
}
