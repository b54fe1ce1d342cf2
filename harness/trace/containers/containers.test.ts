import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../base/errors.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { checkTrace } from '../check.ts';
import { PIECE_BYTES } from '../file.ts';
import { openRecords } from '../formats/records.ts';
import { loopTrace, pack, readAll, saveTrace } from '../testing/archives.ts';
import { findLiblzma } from './xz-liblzma.ts';

const TRACE = loopTrace(20_000);

async function expectContent(archive, content = TRACE) {
  const { bytes, error } = await readAll(saveTrace(archive));
  expect(error).toBeUndefined();
  expect(bytes.equals(content)).toBe(true);
}

const isPrefix = (bytes, whole) => bytes.equals(whole.subarray(0, bytes.length));

afterEach(() => vi.unstubAllEnvs());

describe.for([
  ['gzip', ''],
  ['xz', ''],
  ['xz', 'bundled'],
  ['bzip2', ''],
  ['zstd', ''],
])('%s %s', ([container, xzDecoder]) => {
  beforeEach(() => {
    vi.stubEnv('CACHECUP_XZ', xzDecoder);
  });

  test('is told from the content, under any name', async (context) => {
    const archive = await pack(context, container, TRACE);
    expect(await checkTrace(saveTrace(archive, `it's "é" 字.GZ`))).toEqual({ container, format: 'standard' });
    await expectContent(archive);
  });

  test('joins members that split a record, and skips an empty one', async (context) => {
    const parts = [TRACE.subarray(0, 1001), Buffer.alloc(0), TRACE.subarray(1001, 700_003), TRACE.subarray(700_003)];
    await expectContent(Buffer.concat(await Promise.all(parts.map((part) => pack(context, container, part)))));
  });

  test('reads a file of several pieces', async (context) => {
    const noisy = Buffer.from(TRACE);
    for (let at = 0; at < noisy.length; at += 4) {
      if (at % 64 >= 40) noisy.writeInt32LE(Math.imul(at ^ (at >> 7), Math.imul(at, 0x9e3779b1) >> 5), at);
    }
    const archive = await pack(context, container, noisy);
    expect(archive.length).toBeGreaterThan(2 * PIECE_BYTES);
    await expectContent(archive, noisy);
  });

  test('gives aligned chunks of bounded size at a high ratio', async (context) => {
    const repeated = Buffer.alloc(96 * 50_000, loopTrace(1, 'cloudsuite'));
    const archive = await pack(context, container, repeated, ['-6']);
    expect(repeated.length / archive.length).toBeGreaterThan(250);
    let total = 0;
    for await (const chunk of (await openRecords(saveTrace(archive))).chunks) {
      expect([chunk.byteOffset % 4, chunk.length % 96]).toEqual([0, 0]);
      expect(chunk.length).toBeLessThanOrEqual(2 * PIECE_BYTES);
      total += chunk.length;
    }
    expect(total).toBe(repeated.length);
  });

  test('reads two traces side by side', async (context) => {
    const contents = [TRACE, loopTrace(10_000, 'cloudsuite')];
    const paths = await Promise.all(
      contents.map(async (content) => saveTrace(await pack(context, container, content))),
    );
    const held = (await openRecords(paths[0])).chunks[Symbol.asyncIterator]();
    const { value: first } = await held.next();
    expect((await readAll(paths[1])).bytes.equals(contents[1])).toBe(true);
    expect(isPrefix(first, TRACE)).toBe(true);
    await held.return();
  });

  test('closes the file when the loop is left early', async (context) => {
    const { chunks } = await openRecords(saveTrace(await pack(context, container, TRACE)));
    const before = readdirSync('/dev/fd').length;
    for await (const _ of chunks) {
      expect(readdirSync('/dev/fd').length).toBe(before + 1);
      break;
    }
    expect(readdirSync('/dev/fd').length).toBe(before);
  });

  test('refuses an archive of nothing', async (context) => {
    const path = saveTrace(await pack(context, container, Buffer.alloc(0)));
    await expect(checkTrace(path)).rejects.toThrow(`${path}: this trace is empty`);
  });

  test('refuses a partial last record', async (context) => {
    const { error } = await readAll(saveTrace(await pack(context, container, TRACE.subarray(0, -5))));
    expect(error.message).toMatch(/partial record: record 19999 .* has 59 of/);
  });

  test('refuses other bytes after the last member', async (context) => {
    const archive = await pack(context, container, TRACE);
    for (const tail of ['garbage!', '\0\0\0\0garbage!']) {
      const { error } = await readAll(saveTrace(Buffer.concat([archive, Buffer.from(tail)])));
      expect(error).toBeInstanceOf(InputError);
    }
  });

  test('a file cut anywhere is refused as cut short', async (context) => {
    const content = loopTrace(4000);
    const archive = await pack(context, container, content);
    const cutAnywhere = fc.asyncProperty(fc.integer({ min: 6, max: archive.length - 1 }), async (length) => {
      const { bytes, error } = await readAll(saveTrace(archive.subarray(0, length)));
      expect(error.message).toContain(`this ${container} file is cut short`);
      expect(isPrefix(bytes, content)).toBe(true);
    });
    await fc.assert(cutAnywhere, { seed: 1, numRuns: 60 });
  });

  test('damage is refused, or leaves the content as it was', async (context) => {
    const content = loopTrace(2000);
    const archive = await pack(context, container, content);
    const edit = fc.record({
      at: fc.nat(archive.length - 1),
      remove: fc.nat(4),
      insert: fc.uint8Array({ maxLength: 4 }),
    });
    const damage = fc.asyncProperty(edit, async ({ at, remove, insert }) => {
      const path = saveTrace(Buffer.concat([archive.subarray(0, at), insert, archive.subarray(at + remove)]));
      const { bytes, error } = await readAll(path);
      if (error === undefined) return bytes.equals(content);
      return error instanceof InputError && error.message.startsWith(path);
    });
    await fc.assert(damage, { seed: 2, numRuns: 200 });
  });
});

describe.for(['', 'bundled'])('xz %s', (xzDecoder) => {
  beforeEach(() => {
    vi.stubEnv('CACHECUP_XZ', xzDecoder);
  });

  test('verifies the checksum of a block', async (context) => {
    const archive = await pack(context, 'xz', TRACE, ['-0', '-T1', '--check=crc64']);
    const indexBytes = (archive.readUInt32LE(archive.length - 8) + 1) * 4;
    archive[archive.length - 12 - indexBytes - 1] ^= 1;
    expect((await readAll(saveTrace(archive))).error.message).toContain('xz file is damaged');
  });

  test('skips the padding between and after streams', async (context) => {
    const stream = await pack(context, 'xz', TRACE);
    await expectContent(
      Buffer.concat([stream, Buffer.alloc(8), stream, Buffer.alloc(400_000)]),
      Buffer.concat([TRACE, TRACE]),
    );
  });

  test.for(['--block-size=100000', '--check=crc32', '--check=none', '--lzma2=preset=0,dict=64MiB'])(
    'reads %s',
    async (flag, context) => expectContent(await pack(context, 'xz', TRACE, ['-0', '-T1', flag])),
  );
});

test('liblzma is preferred, and reads the SHA-256 checks that the bundled decoder cannot', async (context) => {
  requireOrSkip(context, (await findLiblzma()) !== undefined, 'liblzma');
  const archive = await pack(context, 'xz', TRACE, ['-0', '--check=sha256']);
  await expectContent(archive);
  vi.stubEnv('CACHECUP_XZ', 'bundled');
  await expect(checkTrace(saveTrace(archive))).rejects.toThrow('options that need liblzma');
});

test.for(['xz', 'bzip2'])('a cut %s file is refused before it is read', async (container, context) => {
  const cut = (await pack(context, container, TRACE)).subarray(0, -100);
  await expect(checkTrace(saveTrace(cut))).rejects.toThrow('cut short');
  await expect(checkTrace(saveTrace(Buffer.concat([cut, Buffer.alloc(100)])))).rejects.toThrow('cut short');
});

test.for(['gzip', 'zstd'])('the records before the cut in a %s file are delivered', async (container, context) => {
  const member = await pack(context, container, TRACE);
  const { bytes, error } = await readAll(saveTrace(Buffer.concat([member, member.subarray(0, 12)])));
  expect(bytes.equals(TRACE)).toBe(true);
  expect(error.message).toContain('cut short');
});

test('a zstd file may open with a skippable frame', async (context) => {
  await expectContent(
    Buffer.concat([Buffer.from('502a4d180400000001020304', 'hex'), await pack(context, 'zstd', TRACE)]),
  );
});

test('zstd windows are read up to 128 MiB, and refused by name beyond', async (context) => {
  await expectContent(await pack(context, 'zstd', TRACE, ['--long=27']));
  await expect(checkTrace(saveTrace(await pack(context, 'zstd', TRACE, ['--long=28'])))).rejects.toThrow('--long=27');
});
