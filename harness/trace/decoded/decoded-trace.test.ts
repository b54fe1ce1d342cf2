import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { filesIn, totalBytes } from '../../base/cache-folder/listing.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { randomTrace } from '../../testing/random-trace.ts';
import { encodeRecords } from '../../testing/records.ts';
import { openRecords } from '../formats/records.ts';
import { pack, saveTrace } from '../testing/archives.ts';
import { DecodedTrace } from './decoded-trace.ts';
import { encodeSegment, SEGMENT_INSTRUCTIONS } from './segment.ts';

const traceOf = (records, seed = 1) =>
  join(scratchFolder({ t: Buffer.alloc(records * 64, encodeRecords(randomTrace(seed, 9973))) }), 't');
const long = traceOf(SEGMENT_INSTRUCTIONS + 70_001);

/** A digest of the first blocks, and the instruction counts at which the trace wrapped. */
async function readBlocks(path, count) {
  const trace = await DecodedTrace.open(path);
  const hash = createHash('sha1');
  const wraps = [];
  for (let read = 0, instructions = 0; read < count; read++) {
    const { block, wrapped } = await trace.next();
    if (wrapped) wraps.push(instructions);
    instructions += block.instructions.length;
    hash.update(Buffer.concat(encodeSegment([block])));
  }
  await trace.close();
  return { digest: hash.digest('hex'), wraps };
}

async function uncached(path, count) {
  vi.stubEnv('CACHECUP_CACHE_LIMIT', '0');
  const read = await readBlocks(path, count);
  vi.stubEnv('CACHECUP_CACHE_LIMIT', '');
  return read;
}

beforeEach(() => vi.stubEnv('CACHECUP_CACHE', scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

it('gives the same blocks with the cache off, cold, partly filled and warm', async () => {
  const expected = await uncached(long, 12);
  expect(expected.wraps).toEqual([SEGMENT_INSTRUCTIONS + 70_001]);
  expect(filesIn('traces')).toEqual([]);
  await readBlocks(long, 1);
  expect(filesIn('traces')).toHaveLength(1);
  expect(await readBlocks(long, 12)).toEqual(expected);
  const inodes = () => filesIn('traces').map(({ path }) => statSync(path).ino);
  const before = inodes();
  expect(await readBlocks(long, 12)).toEqual(expected);
  expect(inodes()).toEqual(before);
});

it.for([
  ['', 64 * 500_000],
  ['bundled', 64 * 500_000],
  ['', 64 * 500_000 + 5],
])('goes on from a later xz stream, unless it splits a record: %s %d', async ([decoder, split], context) => {
  vi.stubEnv('CACHECUP_XZ', decoder);
  const content = readFileSync(long);
  const streams = [await pack(context, 'xz', content.subarray(0, split), ['-0'])];
  streams.push(await pack(context, 'xz', content.subarray(split), ['-0']));
  const path = saveTrace(Buffer.concat(streams));
  await readBlocks(path, 1);
  expect(await readBlocks(path, 10)).toEqual(await uncached(long, 10));
  expect((await (await openRecords(path)).nearest(SEGMENT_INSTRUCTIONS)).firstRecord).toBe(split % 64 ? 0 : 500_000);
});

it('fills a gap in what is cached', async () => {
  const expected = await readBlocks(long, 10);
  rmSync(filesIn('traces')[0].path);
  expect(await readBlocks(long, 10)).toEqual(expected);
  expect(filesIn('traces')).toHaveLength(2);
});

it('wraps a trace that ends exactly with a segment', async () => {
  expect((await readBlocks(traceOf(SEGMENT_INSTRUCTIONS), 17)).wraps).toEqual([
    SEGMENT_INSTRUCTIONS,
    2 * SEGMENT_INSTRUCTIONS,
  ]);
});

it.each([
  [
    'a flipped bit',
    (path) =>
      writeFileSync(
        path,
        readFileSync(path).map((byte, at) => byte ^ Number(at === 5000)),
      ),
  ],
  ['a short file', (path) => truncateSync(path, 4000)],
  ['an empty file', (path) => truncateSync(path, 0)],
  ["another segment's file", (path, other) => copyFileSync(other, path)],
])('rebuilds a segment after %s', async (_, damage) => {
  const expected = await readBlocks(long, 10);
  const [first, second] = filesIn('traces').map(({ path }) => path);
  const good = readFileSync(first);
  damage(first, second);
  expect(await readBlocks(long, 10)).toEqual(expected);
  expect(readFileSync(first).equals(good)).toBe(true);
});

it('notices a trace that was replaced', async () => {
  const path = traceOf(5000);
  const before = await readBlocks(path, 1);
  copyFileSync(traceOf(5000, 2), path);
  const after = await readBlocks(path, 1);
  expect(after).not.toEqual(before);
  expect(after).toEqual(await uncached(path, 1));
});

it('keeps within the cap, and works with a cache that cannot be written', async () => {
  const traces = [1, 2, 3, 4].map((seed) => traceOf(9000, seed));
  for (const path of traces) await readBlocks(path, 1);
  const cap = Math.floor(0.6 * totalBytes(filesIn('traces')));
  const run = (path, env) => cachecup(['run', '--warmup', 0, '--instructions', 100, path], { env });
  vi.stubEnv('CACHECUP_CACHE', scratchFolder());
  for (const path of traces) await run(path, { CACHECUP_CACHE_LIMIT: String(cap) });
  expect(totalBytes(filesIn('traces'))).toBeGreaterThan(0);
  expect(totalBytes(filesIn('traces'))).toBeLessThanOrEqual(cap);
  expect(await run(traces[0], { CACHECUP_CACHE: join(traces[0], 'not-a-folder') })).toEqual(await run(traces[0]));
});
