import { rename } from 'node:fs/promises';
import { unwatched } from '../child/progress.ts';
import { cachePath } from '../paths.ts';
import type { CappedSection } from './books.ts';
import { takeRoom } from './room.ts';

/**
 * Keeps a file that took a simulation to make, so anything else makes way for it. It brings its own checksum.
 * Returns false, and leaves the file where it is, if there is no room.
 */
export function moveIntoCapped(section: CappedSection, name: string, path: string, bytes: number): Promise<boolean> {
  const move = async (): Promise<boolean> => {
    const room = await takeRoom({ section, name }, { least: bytes, most: bytes, yields: () => true, tag: 'whole' });
    if (room > 0) await rename(path, cachePath(section, name));
    return room > 0;
  };
  // A full or read-only disk costs only time.
  return unwatched(move).catch(() => false);
}
