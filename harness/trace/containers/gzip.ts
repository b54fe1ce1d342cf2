import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../../base/errors.ts';
import { PIECE_BYTES, type TraceFile } from '../file.ts';
import { cutShort, damaged } from './decoder.ts';

export async function* decode(file: TraceFile): AsyncGenerator<Buffer> {
  const gunzip = createGunzip({ chunkSize: PIECE_BYTES });
  const source = Readable.from(file.copies(), { objectMode: false });
  source.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    yield* gunzip;
  } catch (error) {
    // A stream's iterator drops what was waiting when the error came.
    const waiting: Buffer | null = gunzip.read();
    if (waiting) yield waiting;
    if (error instanceof InputError) throw error;
    const isCutShort = (error as NodeJS.ErrnoException).code === 'Z_BUF_ERROR';
    throw isCutShort ? cutShort(file, 'gzip') : damaged(file, 'gzip', messageOf(error));
  } finally {
    source.destroy();
  }
  // zlib stops in silence at a zero byte after a member, whatever follows it.
  if (file.startOfZerosBefore(file.size) > gunzip.bytesWritten) throw damaged(file, 'gzip', 'a gap after a member');
}
