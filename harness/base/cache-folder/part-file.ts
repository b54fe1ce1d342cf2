// A part is its content and a checksum. That also gives away one that is half written, so it needs no draft or sync.
import { open } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { crc32 } from 'node:zlib';

export const CHECKSUM_BYTES = 4;

export type Pieces = readonly Uint8Array[];

export const storedBytes = (pieces: Pieces): number => pieces.reduce((sum, { length }) => sum + length, CHECKSUM_BYTES);

/** It covers the name too, so a file under the wrong name is as bad as a damaged one. */
const checksumOf = (path: string, pieces: Pieces): number =>
  pieces.reduce((checksum, piece) => crc32(piece, checksum), crc32(`${basename(dirname(path))}/${basename(path)}`));

/** The content, at the start of a buffer of its own. */
export async function readPart(path: string): Promise<Buffer | 'missing' | 'damaged'> {
  const file = await open(path).catch(() => undefined);
  if (!file) return 'missing';
  try {
    const { size } = await file.stat();
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafeSlow(size), 0, size, 0);
    const content = buffer.subarray(0, -CHECKSUM_BYTES);
    return bytesRead === size && buffer.readUInt32LE(content.length) === checksumOf(path, [content])
      ? content
      : 'damaged';
  } catch {
    return 'damaged';
  } finally {
    file.close().catch(() => {});
  }
}

/** With the flag `wx`, returns false if the part is there already. Throws if the disk is full. */
export async function writePart(path: string, content: Pieces, flag: 'w' | 'wx'): Promise<boolean> {
  const file = await open(path, flag).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
  if (!file) return false;
  try {
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(checksumOf(path, content));
    const { bytesWritten } = await file.writev([...content, checksum]);
    if (bytesWritten < storedBytes(content)) throw new Error(`${path}: the disk is full.`);
    return true;
  } finally {
    await file.close();
  }
}
