import type { TraceFile } from '../file.ts';
import { listStreams } from './xz-index.ts';
import { decodeWithLiblzma, findLiblzma } from './xz-liblzma.ts';

export function inspect(file: TraceFile): number {
  return listStreams(file).reduce((sum, stream) => sum + stream.contentBytes, 0);
}

/** The system's liblzma is several times as fast as the bundled decoder, so it is used where there is one. */
export async function* decode(file: TraceFile): AsyncGenerator<Buffer> {
  const liblzma = process.env.CACHECUP_XZ === 'bundled' ? undefined : await findLiblzma();
  if (liblzma) yield* decodeWithLiblzma(file, liblzma);
  else yield* (await import('./xz-bundled.ts')).decodeBundled(file);
}
