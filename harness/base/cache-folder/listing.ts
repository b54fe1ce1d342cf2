import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { cachePath } from '../paths.ts';

export interface CachedFile {
  readonly path: string;
  readonly bytes: number;
  readonly lastUsed: number;
}

/** All of ours are named by a hash. The user may have pointed the cache at a folder with their own `traces/` in it. */
const OURS = /[0-9a-f]{32}/;

/** Our files in one section of the cache. Another process may remove any of them meanwhile. */
export function filesIn(section: string): CachedFile[] {
  const folder = cachePath(section);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
    const path = join(folder, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    return OURS.test(name) && stats?.isFile() ? [{ path, bytes: stats.size, lastUsed: stats.mtimeMs }] : [];
  });
}

export function totalBytes(files: readonly CachedFile[]): number {
  return files.reduce((sum, file) => sum + file.bytes, 0);
}
