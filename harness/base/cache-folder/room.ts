import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { book, type Item, readBooks } from './books.ts';
import { evict, type Yields } from './eviction.ts';
import { cacheLimit } from './limit.ts';
import { totalBytes } from './listing.ts';

const ATTEMPTS = 4;
const LONGEST_PAUSE_MS = 20;
/** No writer books more than this share of the free room ahead of its need, so that the last of it goes round. */
const SHARE_AHEAD = 1 / 16;

export interface RoomRequest {
  readonly least: number;
  readonly most: number;
  readonly yields: Yields;
  /** See `book`. */
  readonly tag?: string;
}

/** Books room under the cap, and returns how much: 0 if there is none. */
export async function takeRoom(item: Item, request: RoomRequest): Promise<number> {
  const limit = cacheLimit();
  if (request.least > limit) return 0;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const bytes = await findRoom(item, request, limit);
    if (bytes < request.least) return 0;
    // Each books first and counts afterwards, so of two that race for the same room, at least one sees the other.
    const booking = await book(item, bytes, request.tag);
    if (totalBytes(await readBooks()) <= limit) return bytes;
    await rm(booking, { force: true });
    await sleep(Math.random() * LONGEST_PAUSE_MS);
  }
  return 0;
}

async function findRoom({ name }: Item, { least, most, yields }: RoomRequest, limit: number): Promise<number> {
  let holdings = await readBooks();
  const wasLowered = totalBytes(holdings) > limit && holdings.some((holding) => holding.limit > limit);
  if (wasLowered) {
    await evict(holdings, totalBytes(holdings) - limit, () => true);
    holdings = await readBooks();
  }
  const free = limit - totalBytes(holdings);
  if (free >= least) return Math.min(most, Math.max(least, Math.floor(free * SHARE_AHEAD)));
  const others = holdings.filter((holding) => holding.name !== name);
  return Math.min(most, free + (await evict(others, most - free, yields)));
}
