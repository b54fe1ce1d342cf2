import { createHash, type Hash } from 'node:crypto';

/** For content that comes in pieces. */
export function startHash(): Hash {
  return createHash('sha256');
}

/** SHA-256, in hexadecimal. */
export function hashOf(content: string | Uint8Array): string {
  return startHash().update(content).digest('hex');
}

/** Half of it, which is plenty for a file's name. */
export function shortHashOf(content: string | Uint8Array): string {
  return hashOf(content).slice(0, 32);
}

/** The hash of a value's JSON. */
export function digestOf(value: unknown): string {
  return hashOf(JSON.stringify(value));
}

/** Version 1 adds nothing, so that what was stored before there were versions keeps its key. */
export function atVersion(digest: string, version: number): string {
  return version === 1 ? digest : digestOf([digest, version]);
}
