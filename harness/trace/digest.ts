import { setImmediate } from 'node:timers/promises';
import { startHash } from '../base/hash.ts';
import { Memo } from '../base/memo.ts';
import { statTrace, TraceFile } from './file.ts';

/** File times are as coarse as this on some systems, so a younger file could change again without showing it. */
const SETTLE_MS = 2000;

/**
 * The SHA-256 of a trace file's bytes, in hexadecimal. The cache folder remembers it under the file's identity,
 * so a large trace is hashed once.
 */
export async function traceDigest(path: string): Promise<string> {
  const { identity, isSettled } = identityOf(path);
  const memo = new Memo<string>('digests', identity);
  const remembered = memo.read();
  if (remembered) return remembered;
  const digest = await hashFile(path);
  if (isSettled && identityOf(path).identity === identity) await memo.write(digest);
  return digest;
}

/** The change time is part of it because tools such as `cp -p` and `rsync` set the modification time back. */
function identityOf(path: string): { identity: string; isSettled: boolean } {
  const { dev, ino, size, mtimeMs, ctimeMs } = statTrace(path);
  return { identity: [dev, ino, size, mtimeMs, ctimeMs].join(), isSettled: Date.now() - ctimeMs > SETTLE_MS };
}

async function hashFile(path: string): Promise<string> {
  const hash = startHash();
  const file = new TraceFile(path);
  try {
    for (const piece of file.pieces()) {
      hash.update(piece);
      // Lets Ctrl-C through while gigabytes are hashed.
      await setImmediate();
    }
  } finally {
    file.close();
  }
  return hash.digest('hex');
}
