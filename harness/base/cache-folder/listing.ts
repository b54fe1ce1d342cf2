import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath } from '../paths.ts';

export interface CachedFile {
  readonly path: string;
  readonly bytes: number;
}

/** All of ours are named by a hash. The user may have pointed the cache at a folder with their own `traces/` in it. */
const OURS = /[0-9a-f]{32}/;
/** The empty files by which the capped sections keep their books. */
const BOOKKEEPING = /\.(room|refused)$/;

/** The file at this path, or all the files below it. Another process may remove any of them meanwhile. */
export function filesUnder(path: string): CachedFile[] {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return [{ path, bytes: stats.size }];
    return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
  } catch {
    return [];
  }
}

/** What one section of the cache holds of ours. */
export function filesIn(section: string): CachedFile[] {
  const folder = cachePath(section);
  return filesUnder(folder).filter(({ path }) => OURS.test(path.slice(folder.length)) && !BOOKKEEPING.test(path));
}

/** Our files and folders directly in a section, its bookkeeping included. */
export function entriesIn(section: string): string[] {
  const folder = cachePath(section);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder).flatMap((name) => (OURS.test(name) ? [join(folder, name)] : []));
}

export function totalBytes(files: readonly { readonly bytes: number }[]): number {
  return files.reduce((sum, file) => sum + file.bytes, 0);
}
