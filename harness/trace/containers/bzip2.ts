import { createRequire } from 'node:module';
import { InputError } from '../../base/errors.ts';
import { PIECE_BYTES, type TraceFile } from '../file.ts';
import { cutShort, damaged } from './decoder.ts';

/** Takes that many bits; `null` skips to the next whole byte. */
type BitReader = ((count: number | null) => number) & { readonly bytesRead: number };

interface BlockDecoder {
  /** Returns the stream's block size, in units of 100,000 bytes. */
  header(bits: BitReader): number;
  /** Decodes a block and returns the stream's checksum so far, or null at the stream's end. */
  decompress(bits: BitReader, put: (byte: number) => void, work: Int32Array, size: number, crc: number): number | null;
}

// The package's own stream has no back-pressure: it unpacks all that 900 kB of input hold, which can be gigabytes.
const require = createRequire(import.meta.url);
const blocks: BlockDecoder = require('unbzip2-stream/lib/bzip2.js');
const bitReader: (nextPiece: () => Buffer) => BitReader = require('unbzip2-stream/lib/bit_iterator.js');

/** A stream ends with these 48 bits, a 32-bit checksum and up to 7 bits of padding. */
const END_MARK = 0x177245385090n;
const TAIL_BYTES = 11;

export function inspect(file: TraceFile): undefined {
  const tail = BigInt(`0x${file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES).toString('hex')}`);
  for (let padding = 0n; padding < 8n; padding++) {
    if (BigInt.asUintN(48, tail >> (32n + padding)) === END_MARK) return;
  }
  throw cutShort(file, 'bzip2');
}

export function* decode(file: TraceFile): Generator<Buffer> {
  const input = file.pieces();
  const bits = bitReader(() => {
    const piece = input.next();
    if (piece.done) throw cutShort(file, 'bzip2');
    return piece.value;
  });
  try {
    while (bits.bytesRead < file.size) yield* decodeStream(bits);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(file, 'bzip2', 'bad data or checksum');
  }
}

/** A block unpacks to 46 MB at the very most. */
function* decodeStream(bits: BitReader): Generator<Buffer> {
  const work = new Int32Array(100_000 * blocks.header(bits));
  let output = Buffer.alloc(PIECE_BYTES);
  let length = 0;
  const put = (byte: number): void => {
    if (length === output.length) output = Buffer.concat([output], 2 * length);
    output[length++] = byte;
  };
  for (let crc: number | null = 0; crc !== null; length = 0) {
    crc = blocks.decompress(bits, put, work, work.length, crc);
    for (let start = 0; start < length; start += PIECE_BYTES) {
      yield output.subarray(start, Math.min(length, start + PIECE_BYTES));
    }
  }
}
