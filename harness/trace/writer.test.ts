import { execFileSync } from 'node:child_process';
import { randomFillSync } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { findProgram } from '../base/programs.ts';
import { scratchFolder } from '../testing/cli.ts';
import { requireOrSkip } from '../testing/requirements.ts';
import { checkWritable, TraceWriter } from './writer.ts';

/** More chunks than are ever in flight, so that their buffers are used again. */
const CONTENT = Buffer.alloc(7_500_032);
for (let at = 0; at < CONTENT.length - 64; at += 4096) randomFillSync(CONTENT, at, 64);

async function write(path, pieceBytes) {
  const writer = new TraceWriter(path);
  try {
    for (let at = 0; at < CONTENT.length; at += pieceBytes) {
      writer.write(CONTENT.subarray(at, at + pieceBytes));
      await writer.ready();
    }
    await writer.finish();
    writer.commit();
  } finally {
    await writer.close();
  }
  return readFileSync(path);
}

afterEach(() => vi.unstubAllEnvs());

it.for([
  ['a.trace', 'cat'],
  ['a.trace.gz', 'zcat'],
  ['a.trace.xz', 'xzcat'],
  ['a.trace.zst', 'zstdcat'],
])('writes %s for %s, and the same bytes however it is fed', async ([name, reader], context) => {
  requireOrSkip(context, Boolean(findProgram(reader)), reader);
  const folder = scratchFolder();
  const first = await write(join(folder, name), 64 * 1000);
  const content = execFileSync(reader, { input: first, maxBuffer: 2 * CONTENT.length });
  expect(content.equals(CONTENT)).toBe(true);
  expect(first.length < CONTENT.length / 10).toBe(reader !== 'cat');
  expect((await write(join(folder, name), 64 * 50_001)).equals(first)).toBe(true);
  expect(readdirSync(folder)).toEqual([name]);
});

it('keeps the old trace when the compressor fails', async () => {
  const tools = scratchFolder({ xz: '#!/bin/sh\necho "xz: No space left on device" >&2; exit 1' });
  chmodSync(join(tools, 'xz'), 0o755);
  vi.stubEnv('PATH', tools);
  const folder = scratchFolder({ 'a.xz': 'old' });
  await expect(write(join(folder, 'a.xz'), 65_536)).rejects.toThrow(/a\.xz: cannot write this trace: xz: No space/);
  expect([readdirSync(folder), readFileSync(join(folder, 'a.xz'), 'utf8')]).toEqual([['a.xz'], 'old']);
});

it.for([
  ['a.zst', /needs zstd.*Install zstd/],
  ['a.lz4', /cannot write \.lz4/],
  ['folder', /not an ordinary file/],
  ['folder/file/a.gz', /cannot write this trace/],
])('refuses to write %s', async ([name, message]) => {
  vi.stubEnv('PATH', '');
  await expect(async () => checkWritable(join(scratchFolder({ 'folder/file': '' }), name))).rejects.toThrow(message);
});
