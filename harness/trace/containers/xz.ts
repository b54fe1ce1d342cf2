import type { TraceFile } from '../file.ts';
import type { Entrance } from './decoder.ts';
import { listStreams } from './xz-index.ts';
import { decodeWithLiblzma, findLiblzma } from './xz-liblzma.ts';

export function inspect(file: TraceFile): number {
  return listStreams(file).reduce((sum, stream) => sum + stream.contentBytes, 0);
}

export function entrances(file: TraceFile, lastOffset: number): Entrance[] {
  const found: Entrance[] = [];
  let contentOffset = 0;
  for (const { start, contentBytes } of listStreams(file)) {
    if (contentOffset <= lastOffset) found.push({ position: start, contentOffset });
    contentOffset += contentBytes;
  }
  return found;
}

/** The system's liblzma is several times as fast as the bundled decoder, so it is used where there is one. */
export async function* decode(file: TraceFile, position = 0): AsyncGenerator<Buffer> {
  const liblzma = process.env.CACHECUP_XZ === 'bundled' ? undefined : await findLiblzma();
  if (liblzma) yield* decodeWithLiblzma(file, liblzma, position);
  else yield* (await import('./xz-bundled.ts')).decodeBundled(file, position);
}
