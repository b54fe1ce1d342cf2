import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { RunError } from '../../../base/errors.ts';
import { shortHashOf } from '../../../base/hash.ts';
import type { Recipe } from '../recipe.ts';

/**
 * The folder to compile in. A module's own files are copied into a tree of the same shape, with a stand-in wherever
 * they look for one of the simulator's headers: so a real `cache.h` is never found, not even beside the includer.
 */
export async function stage({ folder, staging }: Recipe, scratch: string): Promise<string> {
  if (!staging) return folder;
  const staged = (path: string): string => join(scratch, 'tree', resolve(folder, path));
  const write = async (path: string, content: string | Buffer): Promise<void> => {
    await mkdir(dirname(staged(path)), { recursive: true });
    await writeFile(staged(path), content);
  };
  for (const [path, hash] of staging.files) {
    const content = await readFile(resolve(folder, path)).catch(() => undefined);
    if (!content || shortHashOf(content) !== hash) {
      throw new RunError(`${resolve(folder, path)} changed after the command started. Run the command again.`);
    }
    await write(path, content);
  }
  for (const path of staging.standIns) await write(path, `#include <champsim/${staging.header}>\n`);
  return staged('.');
}
