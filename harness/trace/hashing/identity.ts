import { startHash } from '../../base/hash.ts';
import { statTrace, TraceFile } from '../file.ts';

/** A file younger than one tick of its file system's clock could change again without showing it. */
const COARSE_TICK_MS = 2000;
const FINE_TICK_MS = 100;
const SAMPLE_BYTES = 4096;

export interface Identity {
  /** A hash that changes when the file does, and is the same on every host that mounts it. */
  readonly id: string;
  readonly bytes: number;
  /** How long until `id` can be trusted: 0 for all but a file that has only just been written. */
  readonly unsettledMs: number;
}

/**
 * Each host numbers its devices in its own way, so the file's two ends stand in for that number. The change time counts
 * because tools such as `cp -p` and `rsync` set the modification time back.
 */
export function identityOf(path: string): Identity {
  const { ino, size, mtimeMs, ctimeMs } = statTrace(path);
  const hash = startHash().update([ino, size, mtimeMs, ctimeMs].join());
  const file = new TraceFile(path);
  try {
    for (const start of [0, Math.max(0, size - SAMPLE_BYTES)]) hash.update(file.read(start, SAMPLE_BYTES));
  } finally {
    file.close();
  }
  return { id: hash.digest('hex'), bytes: size, unsettledMs: untilSettled(ctimeMs) };
}

function untilSettled(changedAt: number): number {
  const age = Date.now() - changedAt;
  const tick = changedAt % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  // A time far in the future shows only that a file server's clock is ahead of ours.
  return age < -COARSE_TICK_MS ? 0 : Math.max(0, tick - age);
}
