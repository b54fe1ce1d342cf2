// What the capped sections hold, told from one listing of each and with no lock. Room is booked before it is filled,
// by an empty file whose name gives the amount, and is given back by another with a negative amount.
import { mkdir, readdir, rm, writeFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { nanoid } from 'nanoid';
import { cachePath } from '../paths.ts';
import { cacheLimit } from './limit.ts';
import { filesUnder, totalBytes } from './listing.ts';

/** The bulky parts of the cache, which share one size cap, in the order in which they make way. */
export const CAPPED_SECTIONS = ['traces', 'recordings'] as const;
export type CappedSection = (typeof CAPPED_SECTIONS)[number];

/** A file, or a folder of numbered parts. Its name starts with a hash and has no dot. */
export interface Item {
  readonly section: CappedSection;
  readonly name: string;
}

export interface Holding extends Item {
  bytes: number;
  /** The highest cap that its room was booked under. */
  limit: number;
  /** The item, its bookings and its drafts, as the section lists them. */
  readonly entries: string[];
}

const ENTRY = /^([0-9a-f]{32}[\w-]*)(?:\.(-?\d+)\.(\d+)\.[\w-]+\.room|\.[\w-]+\.tmp)?$/;
/** Release 0.1 kept each part of a trace in the section itself. */
const OLD_PART = /^[0-9a-f]{64}-\w+-v1-\d+(\.[\w-]+\.tmp)?$/;

/** Returns the booking's path. Bookings that differ in nothing, `tag` included, count once. */
export async function book({ section, name }: Item, bytes: number, tag: string = nanoid(8)): Promise<string> {
  const path = cachePath(section, `${name}.${bytes}.${cacheLimit()}.${tag}.room`);
  await mkdir(cachePath(section), { recursive: true });
  await writeFile(path, '');
  return path;
}

export async function readBooks(): Promise<Holding[]> {
  return (await Promise.all(CAPPED_SECTIONS.map(holdingsIn))).flat();
}

async function holdingsIn(section: CappedSection): Promise<Holding[]> {
  const holdings = new Map<string, Holding>();
  for (const entry of await readdir(cachePath(section)).catch(() => [])) {
    const [, name, bytes = 0, limit = 0] = ENTRY.exec(entry) ?? [];
    if (OLD_PART.test(entry)) await rm(cachePath(section, entry), { force: true });
    else if (name) {
      const holding = holdings.get(name) ?? { section, name, bytes: 0, limit: 0, entries: [] };
      holding.bytes += Number(bytes);
      holding.limit = Math.max(holding.limit, Number(limit));
      holding.entries.push(entry);
      holdings.set(name, holding);
    }
  }
  for (const holding of holdings.values()) if (holding.limit === 0) await adopt(holding);
  return [...holdings.values()];
}

/** Books what was put there without a booking, so that it is measured only once. */
async function adopt(holding: Holding): Promise<void> {
  holding.bytes = totalBytes(holding.entries.flatMap((entry) => filesUnder(cachePath(holding.section, entry))));
  holding.limit = Infinity;
  holding.entries.push(basename(await book(holding, holding.bytes, 'whole')));
}
