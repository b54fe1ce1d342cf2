import { startHash } from '../../base/hash.ts';
import { TraceFile } from '../file.ts';

const REPORT_BYTES = 16_000_000;

/** `onProgress` gets the bytes hashed so far. */
export function hashFile(path: string, onProgress?: (bytes: number) => void): string {
  const hash = startHash();
  const file = new TraceFile(path);
  let done = 0;
  try {
    for (const piece of file.pieces()) {
      hash.update(piece);
      done += piece.length;
      if (done % REPORT_BYTES < piece.length) onProgress?.(done);
    }
  } finally {
    file.close();
  }
  return hash.digest('hex');
}
