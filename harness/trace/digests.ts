import pLimit from 'p-limit';
import { defaultJobs } from '../base/host/jobs.ts';
import { traceDigest } from './digest.ts';
import { statTrace } from './file.ts';

/** More threads than this would wait for the disk, on a login node that others use. */
const MOST_THREADS = 8;
const NOTE_GAP_MS = 10_000;

const gigabytes = (sizes: readonly number[]): string => (sizes.reduce((sum, size) => sum + size) / 1e9).toFixed(1);

/** The digest of each trace. Large ones are hashed side by side, and `onNote` hears now and then how far that is. */
export function traceDigests(paths: readonly string[], onNote?: (message: string) => void): Promise<string[]> {
  const limit = pLimit(Math.min(Math.max(2, defaultJobs()), MOST_THREADS));
  const sizes = paths.map((path) => statTrace(path).size);
  const done = sizes.map(() => 0);
  let notedAt = -Infinity;

  async function digestOne(path: string, index: number): Promise<string> {
    const digest = await traceDigest(path, (bytes) => {
      done[index] = bytes;
      if (performance.now() - notedAt < NOTE_GAP_MS) return;
      notedAt = performance.now();
      onNote?.(`Hashing the traces, which is done once: ${gigabytes(done)} of ${gigabytes(sizes)} GB`);
    });
    done[index] = sizes[index];
    return digest;
  }

  return Promise.all(paths.map((path, index) => limit(digestOne, path, index)));
}
