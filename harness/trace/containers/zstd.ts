import { ZSTDDecoder } from 'zstddec/stream';
import { InputError } from '../../base/errors.ts';
import { PIECE_BYTES, type TraceFile } from '../file.ts';
import { cutShort, damaged } from './decoder.ts';

/** libzstd as WebAssembly. Pointers are offsets into `memory`. */
interface Libzstd {
  readonly memory: { readonly buffer: ArrayBuffer };
  malloc(bytes: number): number;
  free(pointer: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Returns 0 at the end of a frame, more than 0 inside one, and the negative of an error code. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

const WINDOW_TOO_LARGE = -16;
const CHECKSUM_WRONG = -22;

let libzstd: Libzstd;

/** The package's own loop ignores libzstd's errors and leaks when it is left early, so we take the library from it. */
class Loader extends ZSTDDecoder {
  override _init(loaded: { instance: { exports: unknown } }): void {
    super._init(loaded);
    libzstd = loaded.instance.exports as Libzstd;
  }
}

await new Loader().init();

/** A `ZSTD_inBuffer` or `ZSTD_outBuffer` (pointer, size, position), followed by its bytes. */
class Window {
  readonly pointer = libzstd.malloc(12 + PIECE_BYTES);

  /** Views are made anew for each use, since the memory moves when it grows. */
  private get fields(): Uint32Array {
    return new Uint32Array(libzstd.memory.buffer, this.pointer, 3);
  }

  get position(): number {
    return this.fields[2];
  }

  bytes(length: number): Buffer {
    return Buffer.from(libzstd.memory.buffer, this.pointer + 12, length);
  }

  reset(size: number): void {
    this.fields.set([this.pointer + 12, size, 0]);
  }
}

export function* decode(file: TraceFile): Generator<Buffer> {
  const context = libzstd.ZSTD_createDCtx();
  const input = new Window();
  const output = new Window();
  // Another trace may move the memory while a piece is in use, so pieces are copied out of it.
  const copy = Buffer.alloc(PIECE_BYTES);
  let status = 0;
  try {
    for (const piece of file.pieces()) {
      piece.copy(input.bytes(piece.length));
      input.reset(piece.length);
      // libzstd holds back the last byte of a frame until all of its output is taken.
      while (input.position < piece.length) {
        output.reset(PIECE_BYTES);
        status = libzstd.ZSTD_decompressStream(context, output.pointer, input.pointer);
        if (status < 0) throw errorFor(file, status);
        yield copy.subarray(0, output.bytes(output.position).copy(copy));
      }
    }
  } finally {
    libzstd.ZSTD_freeDCtx(context);
    libzstd.free(input.pointer);
    libzstd.free(output.pointer);
  }
  if (status !== 0) throw cutShort(file, 'zstd');
}

function errorFor(file: TraceFile, status: number): InputError {
  if (status !== WINDOW_TOO_LARGE)
    return damaged(file, 'zstd', status === CHECKSUM_WRONG ? 'a wrong checksum' : 'bad data');
  return new InputError(
    `${file.path}: this zstd file needs a window above 128 MiB. Compress it with --long=27 or less.`,
  );
}
