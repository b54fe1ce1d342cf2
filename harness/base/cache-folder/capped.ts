import { readFileSync, rmSync, utimesSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { cachePath } from '../paths.ts';
import { writeAtomically } from '../write-atomically.ts';
import { cacheLimit } from './limit.ts';
import { filesIn, totalBytes } from './listing.ts';

/** The bulky parts of the cache. They share one size cap, and the files used longest ago make way. */
export const CAPPED_SECTIONS = ['traces', 'recordings'] as const;
export type CappedSection = (typeof CAPPED_SECTIONS)[number];

const CHECKSUM_BYTES = 4;
/** Other processes write too, so the folder is measured again after this share of the cap. */
const RECOUNT_SHARE = 1 / 32;
let roomBeforeRecount = 0;

/** It covers the name too, so a file under the wrong name is as bad as a damaged one. */
const checksumOf = (name: string, content: Uint8Array): number => crc32(content, crc32(name));

/** The content stored under this name, at the start of a buffer of its own. Undefined if it is missing or damaged. */
export function readCapped(section: CappedSection, name: string): Buffer | undefined {
  if (cacheLimit() === 0) return undefined;
  const path = cachePath(section, name);
  let content: Buffer | undefined;
  try {
    const file = readFileSync(path);
    const body = file.subarray(0, -CHECKSUM_BYTES);
    if (file.readUInt32LE(body.length) !== checksumOf(name, body)) return undefined;
    content = body.byteOffset === 0 ? body : Buffer.from(new Uint8Array(body).buffer);
    utimesSync(path, new Date(), new Date());
  } catch {
    // Whatever cannot be read is rebuilt, and a read-only cache still serves.
  }
  return content;
}

export async function writeCapped(section: CappedSection, name: string, content: Uint8Array): Promise<void> {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(checksumOf(name, content));
  await writeCappedPieces(section, name, content.length + CHECKSUM_BYTES, [content, checksum]);
}

/** For a file too large to hold in memory, which brings its own checksum. The pieces add up to `bytes`. */
export async function writeCappedPieces(
  section: CappedSection,
  name: string,
  bytes: number,
  pieces: Iterable<Uint8Array>,
): Promise<void> {
  const limit = cacheLimit();
  if (bytes > limit) return;
  try {
    if (bytes > roomBeforeRecount) roomBeforeRecount = makeRoom(limit, Math.max(bytes, limit * RECOUNT_SHARE));
    roomBeforeRecount -= bytes;
    await writeAtomically(cachePath(section, name), pieces);
  } catch {
    // A full or read-only disk costs only time.
  }
}

function makeRoom(limit: number, room: number): number {
  const files = CAPPED_SECTIONS.flatMap(filesIn).sort((first, second) => first.lastUsed - second.lastUsed);
  let excess = totalBytes(files) + room - limit;
  for (const file of files) {
    if (excess <= 0) break;
    rmSync(file.path, { force: true });
    excess -= file.bytes;
  }
  return room;
}
