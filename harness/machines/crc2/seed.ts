import { basename } from 'node:path';

/** The kit's seed: the sum of the bytes of one piece of each trace's name. So renaming a trace changes the results. */
export function seedOfTraces(paths: readonly string[]): number {
  let sum = 0;
  for (const path of paths) {
    const pieces = basename(path)
      .split(/[ ,.-]/)
      .filter(Boolean);
    const piece = pieces.at(-3) ?? pieces[0] ?? '';
    for (const byte of Int8Array.from(Buffer.from(piece))) sum += byte;
  }
  return sum >>> 0;
}
