import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { cachePath } from '../paths.ts';
import { readBooks } from './books.ts';
import { moveIntoCapped } from './capped.ts';
import * as listing from './listing.ts';
import { CHECKSUM_BYTES } from './part-file.ts';
import { CachedParts } from './parts.ts';
import { clearCache } from './sections.ts';

const PART_BYTES = 1000;
const nameOf = (letter) => letter.repeat(64);
const capAt = (parts) => vi.stubEnv('CACHECUP_CACHE_LIMIT', String(parts * PART_BYTES));
const partsHeld = () => listing.totalBytes(['traces', 'recordings'].flatMap(listing.filesIn)) / PART_BYTES;
const record = (letter, parts) => {
  const draft = `${scratchFolder({ draft: Buffer.alloc(parts * PART_BYTES) })}/draft`;
  return moveIntoCapped('recordings', nameOf(letter), draft, parts * PART_BYTES);
};

/** Reads these traces side by side, as the cores of a mix do, and returns how many parts of each were hits. */
async function run(letters, length) {
  const caches = [...letters].map((letter) => new CachedParts(nameOf(letter)));
  const hits = caches.map(() => 0);
  for (let part = 0; part < length; part++) {
    for (const [core, cache] of caches.entries()) {
      if (await cache.read(part)) hits[core]++;
      else cache.offer(part, [Buffer.alloc(PART_BYTES - CHECKSUM_BYTES, part)]);
    }
  }
  await Promise.all(caches.map((cache) => cache.close()));
  // Lets the file system's clock move on.
  await sleep(20);
  return hits;
}

const sum = (counts) => counts.reduce((total, count) => total + count);

beforeEach(() => vi.stubEnv('CACHECUP_CACHE', scratchFolder()));
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

it('keeps what fits of a mix that is larger than the cap, and hits it every time', async () => {
  capAt(24);
  for (let round = 0; round < 2; round++) await run('abcd', 10);
  for (let round = 0; round < 3; round++) expect(sum(await run('abcd', 10))).toBe(24);
  expect(partsHeld()).toBe(24);
});

it('keeps what fits of a study that goes round its traces', async () => {
  capAt(25);
  for (const letter of 'abcd') await run(letter, 10);
  for (let round = 0; round < 2; round++) {
    const hits = [];
    for (const letter of 'abcd') hits.push(...(await run(letter, 10)));
    expect(hits).toEqual([10, 10, 5, 0]);
  }
});

it('lets a trace that is wanted again displace the end of one that was not', async () => {
  capAt(10);
  await run('a', 10);
  expect([await run('b', 4), await run('b', 4), await run('b', 4)].flat()).toEqual([0, 0, 4]);
  expect(await run('a', 6)).toEqual([6]);
  expect(listing.totalBytes(await readBooks())).toBe(partsHeld() * PART_BYTES);
});

it('displaces at once a trace that has not been used for a day', async () => {
  capAt(10);
  await run('a', 10);
  utimesSync(cachePath('traces', nameOf('a'), '0'), 1000, 1000);
  await run('b', 10);
  expect(await run('b', 10)).toEqual([10]);
});

it('lets recordings outlive traces', async () => {
  capAt(10);
  await record('e', 3);
  utimesSync(cachePath('recordings', nameOf('e')), 1000, 1000);
  for (let round = 0; round < 3; round++) await run('a', 10);
  await record('f', 4);
  expect([listing.filesIn('recordings').length, await run('a', 10)]).toEqual([2, [3]]);
  await record('d', 5);
  expect(listing.filesIn('recordings').map(({ bytes }) => bytes)).toEqual([5000, 4000]);
  expect(partsHeld()).toBe(9);
});

it('never passes the cap, however many write at once, and measures no file', async () => {
  capAt(40);
  const measured = vi.spyOn(listing, 'filesUnder');
  const writers = Array.from({ length: 50 }, (_, index) => new CachedParts(nameOf('a') + index));
  for (const writer of writers) {
    for (let part = 0; part < 4; part++) writer.offer(part, [Buffer.alloc(PART_BYTES - CHECKSUM_BYTES)]);
  }
  await Promise.all(writers.map((writer) => writer.close()));
  expect(measured).not.toHaveBeenCalled();
  expect(partsHeld()).toBeGreaterThan(0);
  expect(partsHeld()).toBeLessThanOrEqual(40);
});

it('counts once a part that two runs write', async () => {
  await Promise.all([run('a', 8), run('a', 8)]);
  expect([partsHeld(), listing.totalBytes(await readBooks())]).toEqual([8, 8 * PART_BYTES]);
});

it('shrinks to a cap that was lowered', async () => {
  capAt(20);
  await run('a', 10);
  capAt(4);
  await run('b', 1);
  expect(partsHeld()).toBe(4);
});

it("adds no trace in a cluster's job unless a cap is set, but reads what is there", async () => {
  await run('a', 2);
  vi.stubEnv('SLURM_JOB_ID', '7');
  expect([await run('a', 5), partsHeld()]).toEqual([[2], 2]);
  capAt(10);
  expect([await run('a', 5), partsHeld()]).toEqual([[2], 5]);
});

it("drops the decoded traces of release 0.1, counts its recordings, and leaves the user's files", async () => {
  capAt(10);
  const paths = [`traces/${nameOf('c')}-auto-v1-0`, `recordings/${nameOf('e')}`, `traces/${'0'.repeat(32)}.trace.xz`];
  for (const section of ['traces', 'recordings']) mkdirSync(cachePath(section));
  for (const path of paths) writeFileSync(cachePath(path), Buffer.alloc(4 * PART_BYTES));
  await run('a', 10);
  expect(paths.map((path) => existsSync(cachePath(path)))).toEqual([false, true, true]);
  expect(await run('a', 10)).toEqual([6]);
});

it('clears the books with the files', async () => {
  capAt(3);
  await run('a', 5);
  expect([clearCache(), readdirSync(cachePath('traces'))]).toEqual([3 * PART_BYTES, []]);
});
