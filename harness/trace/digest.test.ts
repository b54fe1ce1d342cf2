import { createHash } from 'node:crypto';
import { readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { cachePath } from '../base/paths.ts';
import { scratchFolder } from '../testing/cli.ts';
import { traceDigest } from './digest.ts';
import { TraceFile } from './file.ts';
import { loopTrace, saveTrace } from './testing/archives.ts';

const CONTENT = loopTrace(5000);
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const letFilesSettle = () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);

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
  expect(await traceDigest(path)).toBe(sha256(CONTENT));
});

test('a cache folder that cannot be written does no harm', async () => {
  letFilesSettle();
  const path = saveTrace(CONTENT);
  vi.stubEnv('CACHECUP_CACHE', path);
  expect(await traceDigest(path)).toBe(sha256(CONTENT));
});
