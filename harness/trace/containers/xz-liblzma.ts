import { RunError } from '../../base/errors.ts';
import { PIECE_BYTES, type TraceFile } from '../file.ts';
import { cutShort, damaged } from './decoder.ts';

export interface Liblzma {
  start(stream: Buffer, memoryLimit: number, flags: number): number;
  code(stream: Buffer, action: number): number;
  end(stream: Buffer): void;
  addressOf(buffer: Buffer): bigint;
}

/** Byte offsets in an `lzma_stream` on a 64-bit system. */
const enum Stream {
  NextIn = 0,
  AvailableIn = 8,
  NextOut = 24,
  AvailableOut = 32,
  Bytes = 136,
}

const enum Status {
  Ok = 0,
  StreamEnd = 1,
  OutOfMemory = 5,
  Starved = 10,
}

const RUN = 0;
const FINISH = 3;
const CONCATENATED = 8;

let found: Promise<Liblzma | undefined> | undefined;

/** The system's liblzma, which macOS and nearly every Linux have. */
export function findLiblzma(): Promise<Liblzma | undefined> {
  found ??= bindLiblzma().catch(() => undefined);
  return found;
}

async function bindLiblzma(): Promise<Liblzma | undefined> {
  if (process.arch !== 'x64' && process.arch !== 'arm64') return undefined;
  const { default: koffi } = await import('koffi');
  const library = koffi.load(process.platform === 'darwin' ? '/usr/lib/liblzma.5.dylib' : 'liblzma.so.5');
  return {
    start: library.func('int lzma_stream_decoder(void *stream, uint64_t memoryLimit, uint32_t flags)'),
    code: library.func('int lzma_code(void *stream, int action)'),
    end: library.func('void lzma_end(void *stream)'),
    addressOf: (buffer) => koffi.address(buffer),
  };
}

/** liblzma writes straight into the buffer that is handed on, and fills it, so whole records need no copy. */
export function* decodeWithLiblzma(file: TraceFile, liblzma: Liblzma, position = 0): Generator<Buffer> {
  const stream = Buffer.alloc(Stream.Bytes);
  const output = Buffer.alloc(PIECE_BYTES);
  const input = file.pieces(position);
  const offer = (field: Stream.NextIn | Stream.NextOut, buffer: Buffer): void => {
    stream.writeBigUInt64LE(liblzma.addressOf(buffer), field);
    stream.writeUInt32LE(buffer.length, field + 8);
  };
  let action = RUN;
  let status = liblzma.start(stream, Number.MAX_SAFE_INTEGER, CONCATENATED);
  try {
    while (status === Status.Ok) {
      offer(Stream.NextOut, output);
      while (status === Status.Ok && stream.readUInt32LE(Stream.AvailableOut) > 0) {
        if (stream.readUInt32LE(Stream.AvailableIn) === 0) {
          const piece = input.next();
          if (piece.done) action = FINISH;
          else offer(Stream.NextIn, piece.value);
        }
        status = liblzma.code(stream, action);
      }
      yield output.subarray(0, output.length - stream.readUInt32LE(Stream.AvailableOut));
    }
  } finally {
    liblzma.end(stream);
  }
  if (status === Status.OutOfMemory) throw new RunError(`${file.path}: there is not enough memory to decompress it.`);
  if (status === Status.Starved) throw cutShort(file, 'xz');
  if (status !== Status.StreamEnd) throw damaged(file, 'xz', 'bad data or checksum');
}
