import { setTimeout as sleep } from 'node:timers/promises';
import { unwatched } from '../base/child/progress.ts';
import { InputError } from '../base/errors.ts';
import { Memo } from '../base/memo.ts';
import { packagePath } from '../base/paths.ts';
import { hashFile } from './hashing/hash-file.ts';
import { identityOf } from './hashing/identity.ts';

/** A file up to this size is hashed in less time than a thread takes to start. */
export const SMALL_FILE_BYTES = 32_000_000;

/** By identity. It also serves where the cache folder cannot be written. */
const known = new Map<string, string>();

/**
 * The SHA-256 of a trace file's bytes, in hexadecimal. The cache folder remembers it under the file's identity,
 * so a large trace is hashed once. `onProgress` gets the bytes hashed so far, and only for a large one.
 */
export function traceDigest(path: string, onProgress?: (bytes: number) => void): Promise<string> {
  return unwatched(async () => {
    const { id, bytes, unsettledMs } = identityOf(path);
    const memo = new Memo<string>('digests', id);
    const remembered = known.get(id) ?? memo.read();
    if (remembered) return remembered;
    const isSmall = bytes <= SMALL_FILE_BYTES;
    if (!isSmall) await sleep(unsettledMs);
    const digest = isSmall ? hashFile(path) : await hashInThread(path, onProgress);
    if ((isSmall && unsettledMs > 0) || identityOf(path).id !== id) return digest;
    known.set(id, digest);
    await memo.write(digest);
    return digest;
  });
}

/**
 * Names a trace's content at once. A short run would spend longer hashing a large file than it can gain from the cache,
 * so that goes by its identity.
 */
export async function traceFingerprint(path: string): Promise<string> {
  const { id, bytes, unsettledMs } = identityOf(path);
  if (bytes <= SMALL_FILE_BYTES) return traceDigest(path);
  if (unsettledMs > 0) await sleep(unsettledMs);
  return id;
}

async function hashInThread(path: string, onProgress?: (bytes: number) => void): Promise<string> {
  const { Worker } = await import('node:worker_threads');
  const thread = new Worker(packagePath('dist/harness/trace/hashing/hash-thread.js'), {
    workerData: path,
    execArgv: [],
  });
  return new Promise((resolve, reject) => {
    thread.on('message', (message) => (typeof message === 'string' ? resolve(message) : onProgress?.(message)));
    thread.on('error', (error) => reject(error.name === 'InputError' ? new InputError(error.message) : error));
  });
}
