import { readdir, rm, stat, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import { cachePath } from '../paths.ts';
import { book, CAPPED_SECTIONS, type Holding } from './books.ts';

/** Says whether a holding, last used at this time, must make way. */
export type Yields = (holding: Holding, lastUsed: number) => boolean;

/** A folder is as fresh as its first part. An item that is still being written has only its booking. */
async function lastUse({ section, name, entries }: Holding): Promise<number> {
  for (const entry of [join(name, '0'), name, ...entries]) {
    const stats = await stat(cachePath(section, entry)).catch(() => undefined);
    if (stats) return stats.mtimeMs;
  }
  return 0;
}

/** Frees about `wanted` bytes if it can: traces before recordings, those used longest ago first. Returns the amount. */
export async function evict(holdings: readonly Holding[], wanted: number, yields: Yields): Promise<number> {
  let freed = 0;
  for (const section of CAPPED_SECTIONS) {
    if (freed >= wanted) break;
    // What would not yield however old it is need not be dated.
    const candidates = holdings.filter((holding) => holding.section === section && yields(holding, -Infinity));
    const dated = await Promise.all(candidates.map(async (holding) => ({ holding, lastUsed: await lastUse(holding) })));
    for (const { holding, lastUsed } of dated.sort((first, second) => first.lastUsed - second.lastUsed)) {
      if (freed < wanted && yields(holding, lastUsed)) freed += await shrink(holding, wanted - freed);
    }
  }
  return freed;
}

/** A trace loses its last parts first, since every run reads it from the start. */
async function shrink(holding: Holding, wanted: number): Promise<number> {
  const folder = cachePath(holding.section, holding.name);
  const parts = (await readdir(folder).catch(() => [])).sort((first, second) => Number(first) - Number(second));
  let freed = 0;
  while (parts.length > 0 && freed < wanted) freed += await remove(join(folder, parts.pop() as string));
  if (parts.length > 0) {
    await book(holding, -freed);
    return freed;
  }
  // The item's name sorts before its bookings, so it is never there without them.
  for (const entry of holding.entries.toSorted()) {
    await rm(cachePath(holding.section, entry), { force: true, recursive: true });
  }
  return holding.bytes;
}

/** Of two processes that remove one file, only one may count it. */
async function remove(path: string): Promise<number> {
  try {
    const { size } = await stat(path);
    await unlink(path);
    return size;
  } catch {
    return 0;
  }
}
