import { readFileSync } from 'node:fs';
import { InputError, messageOf } from './errors.ts';
import { shortHashOf } from './hash.ts';
import { Memo } from './memo.ts';
import { cachePath } from './paths.ts';

/** Undefined if the file cannot be read. */
export function hashOfFile(path: string): string | undefined {
  try {
    return shortHashOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

/** What `compute` gave for this key before, if it `holds` still; otherwise what it gives now. Both are JSON. */
export function remembered<T>(
  key: readonly unknown[],
  compute: () => Promise<T>,
  holds?: (value: T) => boolean,
): Promise<T> {
  return new Memo<T>('entries', key).recall(compute, holds);
}

/** Files are named after their content, so builds that race cannot spoil each other, and damage shows. */
export async function storeFile(path: string): Promise<string> {
  const content = readFileSync(path);
  const hash = shortHashOf(content);
  const { writeAtomically } = await import('./write-atomically.ts');
  await writeAtomically(storedPath(hash), content).catch((error: unknown) => {
    throw new InputError(
      `cannot keep what was compiled: ${messageOf(error)}. Set CACHECUP_CACHE to a folder with room.`,
    );
  });
  return hash;
}

export function storedPath(hash: string): string {
  return cachePath('entries', `${hash}.bin`);
}

export function isStored(hash: string): boolean {
  return hashOfFile(storedPath(hash)) === hash;
}
