import { closeSync, fsync, mkdirSync, openSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { nanoid } from 'nanoid';
import { InputError, messageOf, RunError } from '../base/errors.ts';
import { type Compression, type Compressor, compressorFor } from './containers/compressors.ts';

/** Always the same, since what a compressor makes may depend on how it is fed. */
const CHUNK_BYTES = 1 << 20;
const CHUNKS_IN_FLIGHT = 4;

const draftPrefix = (path: string): string => `.${basename(path)}.`;

/** Removes what writers of this trace left when they were killed. */
export function removeDrafts(path: string): void {
  const names = readdirSync(dirname(path)).filter(
    (name) => name.startsWith(draftPrefix(path)) && name.endsWith('.tmp'),
  );
  for (const name of names) rmSync(join(dirname(path), name), { force: true });
}

/** Writes a trace, compressed as its name says, in flat memory. It stays a hidden draft until it is committed. */
export class TraceWriter {
  private readonly compressor: Compressor;
  private readonly draft: string;
  private readonly file: number;
  private compression: Compression | undefined;
  private failure: unknown;
  private chunk: Buffer | undefined;
  private filled = 0;
  private hasEnded = false;
  private readonly inFlight: Promise<void>[] = [];
  private readonly spare: Buffer[] = [];

  constructor(readonly path: string) {
    this.compressor = compressorFor(path);
    this.draft = join(dirname(path), `${draftPrefix(path)}${nanoid(8)}.tmp`);
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not an ordinary file');
      mkdirSync(dirname(path), { recursive: true });
      this.file = openSync(this.draft, 'w');
    } catch (error) {
      throw new InputError(`${path}: cannot write this trace: ${messageOf(error)}. Choose another place.`);
    }
  }

  /** Copies the records. Await `ready` now and then, or they pile up. */
  write(records: Uint8Array): void {
    for (let at = 0; at < records.length; ) {
      this.chunk ??= this.spare.pop() ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
      const part = records.subarray(at, at + CHUNK_BYTES - this.filled);
      this.chunk.set(part, this.filled);
      this.filled += part.length;
      at += part.length;
      if (this.filled === CHUNK_BYTES) this.send();
    }
  }

  async ready(): Promise<void> {
    while (this.inFlight.length > CHUNKS_IN_FLIGHT) await this.inFlight.shift();
    this.throwIfFailed();
  }

  /** Says that no more records come. */
  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.send();
    if (this.compression) this.track(this.compression.end());
    this.spare.length = 0;
  }

  /** Waits until the draft is whole on the disk. */
  async finish(): Promise<void> {
    this.end();
    await Promise.all(this.inFlight);
    await this.track(promisify(fsync)(this.file));
    this.throwIfFailed();
  }

  commit(): void {
    renameSync(this.draft, this.path);
  }

  /** Frees everything, and removes the draft unless it was committed. */
  async close(): Promise<void> {
    rmSync(this.draft, { force: true });
    this.end();
    await Promise.all(this.inFlight);
    closeSync(this.file);
  }

  private send(): void {
    const { chunk, filled } = this;
    if (!chunk) return;
    this.chunk = undefined;
    this.filled = 0;
    this.compression ??= this.compressor(this.file);
    this.track(this.compression.write(chunk.subarray(0, filled))).then(() => this.hasEnded || this.spare.push(chunk));
  }

  private track(work: Promise<void>): Promise<void> {
    const settled = work.catch((error: unknown) => {
      this.failure ??= error;
    });
    this.inFlight.push(settled);
    return settled;
  }

  private throwIfFailed(): void {
    if (!this.failure) return;
    throw new RunError(
      `${this.path}: cannot write this trace: ${messageOf(this.failure)}. Check that the disk has room.`,
    );
  }
}

/** Refuses a path that a trace cannot be written to. */
export function checkWritable(path: string): Promise<void> {
  return new TraceWriter(path).close();
}
