import { createRequire } from 'node:module';
import { ReadableStream } from 'node:stream/web';
import { InputError } from '../../base/errors.ts';
import type { TraceFile } from '../file.ts';
import { damaged } from './decoder.ts';
import { listStreams } from './xz-index.ts';

type XzReadableStream = new (compressed: ReadableStream<Uint8Array>) => AsyncIterable<Uint8Array>;

/** xz-decompress (XZ Embedded as WebAssembly) stops at the end of a stream, so it is given one at a time. */
export async function* decodeBundled(file: TraceFile, position = 0): AsyncGenerator<Buffer> {
  const Decompressed = privateDecoder();
  for (const { start, end } of listStreams(file).filter((stream) => stream.start >= position)) {
    try {
      for await (const piece of new Decompressed(ReadableStream.from(file.copies(start, end)))) {
        yield Buffer.from(piece.buffer, piece.byteOffset, piece.length);
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw damaged(file, 'xz', 'bad data or checksum, or xz options that need liblzma to be installed');
    }
  }
}

/** A copy of the library decodes one stream at a time, under a lock, and the traces of a mix are read side by side. */
function privateDecoder(): XzReadableStream {
  const require = createRequire(import.meta.url);
  delete require.cache[require.resolve('xz-decompress')];
  return require('xz-decompress').XzReadableStream;
}
