import koffi from 'koffi';

/** A view of native memory, which holds only while that memory does. */
export function bytesAt(address: number | bigint, bytes: number): ArrayBuffer {
  return bytes === 0 ? new ArrayBuffer(0) : koffi.view(BigInt(address), bytes);
}

/** Reads a native array of `count` 64-bit words. None may pass 2^53. */
export function wordsAt(address: number | bigint, count: number): (index: number) => number {
  const halves = new Uint32Array(bytesAt(address, 8 * count));
  return (index) => halves[2 * index] + halves[2 * index + 1] * 2 ** 32;
}
