import { unwatched } from '../child/progress.ts';
import { cachePath } from '../paths.ts';
import { writeAtomically } from '../write-atomically.ts';
import type { CappedSection } from './books.ts';
import { takeRoom } from './room.ts';

/**
 * Keeps a file that took a simulation to make, so anything else makes way for it. It brings its own checksum, and its
 * pieces add up to `bytes`.
 */
export async function writeCappedPieces(
  section: CappedSection,
  name: string,
  bytes: number,
  pieces: Iterable<Uint8Array>,
): Promise<void> {
  const item = { section, name };
  const write = async (): Promise<void> => {
    if ((await takeRoom(item, { least: bytes, most: bytes, yields: () => true, tag: 'whole' })) === 0) return;
    await writeAtomically(cachePath(section, name), pieces);
  };
  // A full or read-only disk costs only time.
  await unwatched(write).catch(() => {});
}
