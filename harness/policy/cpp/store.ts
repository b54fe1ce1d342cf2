import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { InputError, messageOf } from '../../errors.ts';
import { cachePath } from '../../paths.ts';

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

/** Undefined if the file cannot be read. */
export function hashOfFile(path: string): string | undefined {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

async function write(path: string, content: string | Uint8Array): Promise<void> {
  const { writeAtomically } = await import('../../write-atomically.ts');
  await writeAtomically(path, content);
}

/** What `compute` gave for this key before, if it `holds` still; otherwise what it gives now. Both are JSON. */
export async function remembered<T>(
  key: readonly unknown[],
  compute: () => Promise<T>,
  holds: (value: T) => boolean = () => true,
): Promise<T> {
  const path = cachePath('entries', `${hashOf(JSON.stringify(key))}.json`);
  try {
    const value: T = JSON.parse(readFileSync(path, 'utf8'));
    if (holds(value)) return value;
  } catch {
    // Missing or damaged.
  }
  const value = await compute();
  // A cache that cannot be written costs only time.
  await write(path, JSON.stringify(value)).catch(() => undefined);
  return value;
}

/** Files are named after their content, so builds that race cannot spoil each other, and damage shows. */
export async function storeFile(path: string): Promise<string> {
  const content = readFileSync(path);
  const hash = hashOf(content);
  await write(storedPath(hash), content).catch((error: unknown) => {
    throw new InputError(
      `cannot keep a compiled entry: ${messageOf(error)}. Set CACHECUP_CACHE to a folder with room.`,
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
