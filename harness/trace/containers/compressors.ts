import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { Writable } from 'node:stream';
import { promisify } from 'node:util';
import { constants, crc32, deflateRaw } from 'node:zlib';
import { InputError } from '../../base/errors.ts';
import { defaultJobs } from '../../base/host/jobs.ts';
import { findProgram } from '../../base/programs.ts';

/** Compresses into an open file, which it does not close. The same chunks give the same bytes. */
export interface Compression {
  /** Settles when the chunk may be used again. Several may be under way. */
  write(chunk: Buffer): Promise<void>;
  /** Settles when everything has reached the file. */
  end(): Promise<void>;
}

export type Compressor = (file: number) => Compression;

const MAX_THREADS = 8;

/** What xz and zstd make does not depend on their number of threads, so long as xz has more than one. */
const PROGRAMS: Readonly<Record<string, { name: string; flags(threads: number): string[]; debianPackage: string }>> = {
  '.xz': {
    name: 'xz',
    flags: (threads) => [
      `-T${Math.max(2, threads)}`,
      '--block-size=16MiB',
      '--lzma2=preset=0,dict=1MiB,lc=0,lp=3,pb=4',
    ],
    debianPackage: 'xz-utils',
  },
  '.zst': { name: 'zstd', flags: (threads) => ['-q', '-3', `-T${threads}`], debianPackage: 'zstd' },
  '.bz2': { name: 'bzip2', flags: () => [], debianPackage: 'bzip2' },
};

const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');
const LAST_DEFLATE_BLOCK = [3, 0];

function store(file: number): Compression {
  return { write: async (chunk) => writeFileSync(file, chunk), end: async () => undefined };
}

/** Chunks are deflated side by side, and joined as one member, which every reader takes. */
function gzip(file: number): Compression {
  const settings = { level: 1, finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 1 << 18 };
  let checksum = 0;
  let size = 0;
  let written = store(file).write(GZIP_HEADER);
  return {
    write(chunk) {
      checksum = crc32(chunk, checksum);
      size += chunk.length;
      const deflated = promisify(deflateRaw)(chunk, settings);
      written = Promise.all([deflated, written]).then(([bytes]) => writeFileSync(file, bytes));
      return written;
    },
    async end() {
      await written;
      const trailer = new Uint8Array(Uint32Array.of(checksum, size).buffer);
      writeFileSync(file, Uint8Array.of(...LAST_DEFLATE_BLOCK, ...trailer));
    },
  };
}

function through(path: string, flags: readonly string[], file: number): Compression {
  // With no environment, settings such as XZ_OPT cannot change the bytes.
  const child = spawn(path, flags, { env: {}, stdio: ['pipe', file, 'pipe'] });
  // How it ended says more than a broken pipe does.
  const input = (child.stdin as Writable).on('error', () => undefined);
  let said = '';
  child.stderr?.on('data', (text: Buffer) => (said += text));
  const ended = once(child, 'close').then(([code, signal]) => {
    if (code !== 0) throw new Error(said.trim() || `${path} ended with ${signal ?? code}`);
  });
  ended.catch(() => undefined);
  return {
    write: (chunk) => new Promise((resolve) => input.write(chunk, (error) => resolve(error ? ended : undefined))),
    end() {
      input.end();
      return ended;
    },
  };
}

/** The compressor that a trace's name asks for. A name with no such ending is written raw. */
export function compressorFor(path: string): Compressor {
  const ending = extname(path).toLowerCase().replace('.zstd', '.zst');
  if (ending === '.gz') return gzip;
  if (/^\.(lz4?|lzma|zip|7z|br|tar|tgz|gzip)$/.test(ending)) {
    throw new InputError(`${path}: cachecup cannot write ${ending}. End the name with .xz, .gz or .zst.`);
  }
  if (!Object.hasOwn(PROGRAMS, ending)) return store;
  const { name, flags, debianPackage } = PROGRAMS[ending];
  const program = findProgram(name);
  if (program) return (file) => through(program, flags(Math.min(MAX_THREADS, defaultJobs())), file);
  throw new InputError(
    `${path}: writing this needs ${name}, which was not found. Install ${debianPackage}, or end the name with .gz.`,
  );
}
