import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { fileError } from '../base/input/file-error.ts';

/** A whole number of records of either format, and small enough to stay in a processor's L2 cache. */
export const PIECE_BYTES = 192 * 1024;

/** An open trace file, read by position. */
export class TraceFile {
  readonly path: string;
  readonly size: number;
  private readonly descriptor: number;

  constructor(path: string) {
    this.path = path;
    this.size = statTrace(path).size;
    this.descriptor = orFileError(path, () => openSync(path, 'r'));
  }

  /** Fills `buffer` from `position` on, and returns the part that was filled: less only at the file's end. */
  readInto(buffer: Buffer, position: number): Buffer {
    let filled = 0;
    while (filled < buffer.length) {
      const count = orFileError(this.path, () =>
        readSync(this.descriptor, buffer, filled, buffer.length - filled, position + filled),
      );
      if (count === 0) break;
      filled += count;
    }
    return buffer.subarray(0, filled);
  }

  read(position: number, length: number): Buffer {
    return this.readInto(Buffer.allocUnsafeSlow(length), position);
  }

  /** The bytes from `start` to `end`. Each piece is overwritten by the next. */
  *pieces(start = 0, end = this.size): Generator<Buffer, void> {
    const buffer = Buffer.allocUnsafeSlow(PIECE_BYTES);
    for (let position = start; position < end; position += PIECE_BYTES) {
      yield this.readInto(buffer.subarray(0, end - position), position);
    }
  }

  /** The same pieces, for a reader that holds on to them. */
  *copies(start = 0, end = this.size): Generator<Buffer, void> {
    for (const piece of this.pieces(start, end)) yield Buffer.from(piece);
  }

  /** Where the zeros that lead up to `end` begin. */
  startOfZerosBefore(end: number): number {
    for (let stop = end; stop > 0; stop -= PIECE_BYTES) {
      const start = Math.max(0, stop - PIECE_BYTES);
      const last = this.read(start, stop - start).findLastIndex((byte) => byte !== 0);
      if (last >= 0) return start + last + 1;
    }
    return 0;
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Refuses a path that is missing or is not an ordinary file. */
export function statTrace(path: string): Stats {
  const stats = orFileError(path, () => statSync(path));
  if (stats.isDirectory()) throw new InputError(`${path}: this is a folder, not a trace. Name the files in it.`);
  if (!stats.isFile()) {
    throw new InputError(`${path}: this is a pipe or a device, and a trace is read more than once. Save it to a file.`);
  }
  return stats;
}

function orFileError<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw fileError(path, 'trace', error);
  }
}
