import { createHash } from 'node:crypto';
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { filesIn } from '../base/cache-folder/listing.ts';
import { cachePath } from '../base/paths.ts';
import { scratchFolder } from '../testing/cli.ts';
import { SMALL_FILE_BYTES, traceDigest, traceFingerprint } from './digest.ts';
import { traceDigests } from './digests.ts';
import * as files from './file.ts';
import { TraceFile } from './file.ts';
import { identityOf } from './hashing/identity.ts';
import { loopTrace, saveTrace } from './testing/archives.ts';

const CONTENT = loopTrace(5000);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const letFilesSettle = () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);

function newProcess() {
  vi.resetModules();
  return import('./digest.ts');
}

beforeEach(() => {
  vi.stubEnv('CACHECUP_CACHE', scratchFolder());
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test('a file is hashed once, unless it has only just been written', async () => {
  const reads = vi.spyOn(TraceFile.prototype, 'pieces');
  const path = saveTrace(CONTENT);
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() - 1000);
  await traceDigest(path);
  letFilesSettle();
  expect([await traceDigest(path), await traceDigest(path)]).toEqual([sha256(CONTENT), sha256(CONTENT)]);
  expect(reads).toHaveBeenCalledTimes(2);
});

test('a change that keeps the size and the modification time is noticed', async () => {
  letFilesSettle();
  const path = saveTrace(CONTENT);
  utimesSync(path, 1000, 1000);
  await traceDigest(path);
  await setTimeout(50);
  const changed = Buffer.from(CONTENT).fill(1, 0, 1);
  writeFileSync(path, changed);
  utimesSync(path, 1000, 1000);
  expect(await traceDigest(path)).toBe(sha256(changed));
});

test('a damaged note is not trusted', async () => {
  letFilesSettle();
  const path = saveTrace(CONTENT);
  await traceDigest(path);
  const [note] = readdirSync(cachePath('digests'));
  writeFileSync(cachePath('digests', note), `${sha256('other')} ${sha256('seal')}`);
  expect(await (await newProcess()).traceDigest(path)).toBe(sha256(CONTENT));
});

test('a cache folder that cannot be written costs one hashing a process', async () => {
  letFilesSettle();
  const reads = vi.spyOn(TraceFile.prototype, 'pieces');
  const path = saveTrace(CONTENT);
  vi.stubEnv('CACHECUP_CACHE', path);
  expect([await traceDigest(path), await traceDigest(path)]).toEqual([sha256(CONTENT), sha256(CONTENT)]);
  expect(reads).toHaveBeenCalledTimes(1);
});

test('a host that gives the device another number knows the file', () => {
  const path = saveTrace(CONTENT);
  const here = identityOf(path).id;
  const stat = vi.spyOn(files, 'statTrace').mockReturnValue({ ...statSync(path), dev: 12345 });
  expect(identityOf(path).id).toBe(here);
  expect(stat).toHaveBeenCalled();
});

test("a file server's clock that is ahead does not keep a file young", () => {
  vi.spyOn(Date, 'now').mockReturnValue(Date.now() - 3_600_000);
  expect(identityOf(saveTrace(CONTENT)).unsettledMs).toBe(0);
});

test('large files are hashed in threads, with progress, and once however new they are', async () => {
  const contents = [1, 2].map((byte) => Buffer.alloc(SMALL_FILE_BYTES + byte, byte));
  const paths = contents.map((content) => saveTrace(content));
  const reads = vi.spyOn(TraceFile.prototype, 'pieces');
  const notes = [];
  expect(await traceDigests(paths, (note) => notes.push(note))).toEqual(contents.map(sha256));
  expect(notes[0]).toMatch(/^Hashing .* of 0.1 GB$/);
  expect(reads).not.toHaveBeenCalled();
  const progress = vi.fn();
  expect(await (await newProcess()).traceDigest(paths[1], progress)).toBe(sha256(contents[1]));
  expect(progress).not.toHaveBeenCalled();
});

test('a large file is named for the cache without being hashed, and a change renames it', async () => {
  const content = Buffer.alloc(SMALL_FILE_BYTES + 1);
  const path = saveTrace(content);
  const name = await traceFingerprint(path);
  expect([await traceFingerprint(path), filesIn('digests')]).toEqual([name, []]);
  writeFileSync(path, content.fill(1, 1e6, 1e6 + 1));
  expect(await traceFingerprint(path)).not.toBe(name);
});
