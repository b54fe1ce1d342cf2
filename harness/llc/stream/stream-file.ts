import { closeSync, fstatSync, futimesSync, openSync, readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { unwatchedSync } from '../../base/child/progress.ts';
import { RequestBlock } from './block.ts';
import type { LlcStream, StreamShape } from './stream.ts';

/** By core, then by *window*: one of the equal stretches that a core's measurement is cut into. */
export type ByWindow = readonly (readonly number[])[];

/** The timing of the run that made a stream, from which other policies' is estimated. */
export interface BaselineRun {
  readonly cores: readonly { readonly instructions: number; readonly cycles: number; readonly wraps: number }[];
  readonly windowCycles: ByWindow;
  /** In nominal cycles. */
  readonly windowEnds: ByWindow;
}

/** What the captured run amounted to. */
export interface RunFacts {
  /** Measured, all cores together. */
  readonly instructions: number;
  /** The cores whose trace started again. */
  readonly wrappedCores: readonly number[];
  /** A small cache has no machine around it, and so has none. */
  readonly baseline?: BaselineRun;
}

/** Where a block lies in the file. */
export interface Extent {
  readonly start: number;
  readonly bytes: number;
}

interface Index extends RunFacts {
  readonly extents: readonly Extent[];
}

const WORD_BYTES = 4;

export function readExtent(file: number, { start, bytes }: Extent, content = Buffer.allocUnsafeSlow(bytes)): Buffer {
  const count = unwatchedSync(() => readSync(file, content, 0, bytes, start));
  if (count !== bytes) throw new Error('an LLC stream was cut short while in use.');
  return content.subarray(0, bytes);
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(WORD_BYTES);
  bytes.writeUInt32LE(value);
  return bytes;
}

/**
 * A stream in an open file, read a block at a time. Stored, it is its blocks, its index as JSON, the index's length,
 * and a checksum of all these and of its name.
 */
export class StreamFile implements LlcStream {
  readonly config: StreamShape['config'];
  readonly lineBytes: number;
  readonly isSmallCache?: boolean;

  /** Undefined if the file is missing or damaged. */
  static open(path: string, name: string, shape: StreamShape): StreamFile | undefined {
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      const end = fstatSync(file).size - 2 * WORD_BYTES;
      const trailer = readExtent(file, { start: end, bytes: 2 * WORD_BYTES });
      const indexBytes = Math.min(end, trailer.readUInt32LE(0));
      const index = JSON.parse(readExtent(file, { start: end - indexBytes, bytes: indexBytes }).toString());
      const stream = new StreamFile(file, shape, index);
      if (stream.checksum(name) !== trailer.readUInt32LE(WORD_BYTES)) throw new Error('damaged');
      stream.markUsed();
      return stream;
    } catch {
      if (file !== undefined) closeSync(file);
      return undefined;
    }
  }

  constructor(
    private readonly file: number,
    shape: StreamShape,
    readonly index: Index,
  ) {
    this.config = shape.config;
    this.lineBytes = shape.lineBytes;
    this.isSmallCache = shape.isSmallCache;
  }

  *blocks(): Generator<RequestBlock> {
    const { extents } = this.index;
    const buffer = Buffer.allocUnsafeSlow(extents.reduce((most, { bytes }) => Math.max(most, bytes), 0));
    for (const extent of extents) yield new RequestBlock(readExtent(this.file, extent, buffer));
  }

  /** What follows the blocks in a file of this name. */
  trailer(name: string): Buffer {
    const index = this.indexText();
    return Buffer.concat([index, word(index.length), word(this.checksum(name))]);
  }

  get storedBytes(): number {
    return this.index.extents.reduce((sum, { bytes }) => sum + bytes, this.indexText().length + 2 * WORD_BYTES);
  }

  close(): void {
    closeSync(this.file);
  }

  private *content(): Generator<Uint8Array> {
    for (const extent of this.index.extents) yield readExtent(this.file, extent);
    const index = this.indexText();
    yield index;
    yield word(index.length);
  }

  private indexText(): Buffer {
    return Buffer.from(JSON.stringify(this.index));
  }

  private checksum(name: string): number {
    let checksum = crc32(name);
    for (const piece of this.content()) checksum = crc32(piece, checksum);
    return checksum;
  }

  /** The size cap removes the files that were used longest ago. */
  private markUsed(): void {
    try {
      futimesSync(this.file, new Date(), new Date());
    } catch {
      // A read-only cache still serves.
    }
  }
}
