import { readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { $ } from 'zx';
import { InputError } from '../../base/errors.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { checkTrace } from '../check.ts';
import { findTraces } from '../find.ts';
import { loopTrace, pack, readAll, saveTrace } from '../testing/archives.ts';
import { RECORD_LAYOUTS, TRACE_FORMATS } from './format.ts';

describe.for(TRACE_FORMATS)('%s records', (format) => {
  const { bytes: size } = RECORD_LAYOUTS[format];

  test.for([1, 2, 3, 4, 5, 6, 5000])('a trace of %i is recognised and read whole', async (length) => {
    const content = loopTrace(length, format);
    const path = saveTrace(content);
    expect(await checkTrace(path)).toEqual({ format, container: 'raw' });
    expect((await readAll(path)).bytes.equals(content)).toBe(true);
  });

  test.for([0, 7, 9000])('pc 0 in record %i is refused after the records before it', async (index) => {
    const content = loopTrace(10_000, format).fill(0, index * size, index * size + 8);
    const path = saveTrace(content);
    const { bytes, error } = await readAll(path);
    expect(bytes.equals(content.subarray(0, index * size))).toBe(true);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(`${path}: record ${index} (counting from 0) has pc 0`);
  });

  test('a taken byte above 1 is refused on a branch only', async () => {
    const legal = [{ pc: 4, taken: 9 }, { pc: 8, branch: 200, taken: 1 }, { pc: 1n << 63n }];
    const path = saveTrace(encodeRecords([...legal, { pc: 12, branch: 1, taken: 2 }], format));
    await expect(checkTrace(path)).rejects.toThrow(/record 3 .* taken byte is 2/);
    expect((await readAll(path)).bytes).toEqual(encodeRecords(legal, format));
  });

  test('a partial last record is refused up front', async (context) => {
    for (const container of ['raw', 'xz']) {
      const path = saveTrace(await pack(context, container, loopTrace(5000, format).subarray(0, -32)));
      await expect(checkTrace(path)).rejects.toThrow(`record 4999 (counting from 0) has ${size - 32} of the ${format}`);
    }
  });

  test('random valid traces are recognised', async () => {
    const address = fc.bigInt({ min: 1n, max: 2n ** 64n - 1n });
    const operands = fc.array(address, { maxLength: 1 });
    const record = fc.record({ pc: address, branch: fc.nat(255), taken: fc.nat(1), loads: operands, stores: operands });
    const recognised = fc.asyncProperty(fc.array(record, { minLength: 1, maxLength: 30 }), async (records) => {
      expect((await checkTrace(saveTrace(encodeRecords(records, format)))).format).toBe(format);
    });
    await fc.assert(recognised, { seed: 3, numRuns: 200 });
  });
});

test('a format that the content leaves open can be given', async () => {
  const full = [0x1000, 0x2000, 0x3000, 0x4000];
  const path = saveTrace(encodeRecords(Array(4).fill({ pc: 4, loads: full, stores: full }), 'cloudsuite'));
  expect((await checkTrace(path)).format).toBe('standard');
  expect((await checkTrace(path, 'cloudsuite')).format).toBe('cloudsuite');
});

test('a wrong format is refused', async () => {
  await expect(checkTrace(saveTrace(loopTrace(300)), 'cloudsuite')).rejects.toThrow(
    'not a trace in the cloudsuite format',
  );
});

test('a bad record does not turn a trace of loads into a CloudSuite trace', async () => {
  const records = Array.from({ length: 300 }, (_, index) => ({ pc: index === 1 ? 0 : 4, loads: [0x1000] }));
  await expect(checkTrace(saveTrace(encodeRecords(records)))).rejects.toThrow(/record 1 .* has pc 0/);
});

test.for([0x088b1f, 0xfd2fb528, 0x184d2a50, 0x31685a42, 0x04034b50])('a first pc of %i is no signature', async (pc) => {
  const path = saveTrace(Buffer.concat([encodeRecords([{ pc }]), loopTrace(100)]));
  expect(await checkTrace(path)).toEqual({ format: 'standard', container: 'raw' });
});

test('any bytes give records or an input error', async () => {
  const start = fc.constantFrom('', '1f8b0800', 'fd377a585a00', '425a6839', '28b52ffd', '502a4d18');
  const anyBytes = fc.asyncProperty(start, fc.uint8Array({ maxLength: 700, size: 'max' }), async (hex, rest) => {
    const { bytes, error } = await readAll(saveTrace(Buffer.concat([Buffer.from(hex, 'hex'), rest])));
    return error === undefined ? bytes.length > 0 : error instanceof InputError;
  });
  await fc.assert(anyBytes, { seed: 4, numRuns: 600 });
});

describe('what is not a trace is named', () => {
  test.for([
    ['this trace is empty', ''],
    ['an HTML or XML page', '\n<!DOCTYPE html>\n<html><body>404 Not Found</body></html>'],
    ['an HTML or XML page', gzipSync('<html><head><title>Sign in</title></head></html>')],
    ['a Git LFS pointer', 'version https://git-lfs.github.com/spec/v1\noid sha256:0123\nsize 12345\n'],
    ['a zip archive', Buffer.concat([Buffer.from('504b03041400000008002100', 'hex'), Buffer.alloc(100, 7)])],
    ['lzma, lz4 or lzip', Buffer.from('04224d186440a7', 'hex')],
    ['a text file', '0x401000 R 0x7ffe0010\n'.repeat(64)],
    ['compressed twice', gzipSync(gzipSync(loopTrace(100)))],
  ])('%s', async ([cause, content]) => {
    await expect(checkTrace(saveTrace(content, 'a.trace.xz'))).rejects.toThrow(cause);
  });

  test.for(['raw', 'gzip', 'xz'])('a tar archive, %s', async (container, context) => {
    const folder = scratchFolder({ 'a.trace': loopTrace(100) });
    await $({ cwd: folder })`tar -cf a.tar a.trace`;
    const tar = readFileSync(join(folder, 'a.tar'));
    await expect(checkTrace(saveTrace(await pack(context, container, tar)))).rejects.toThrow('a tar archive');
  });

  test('a missing file, a broken link, a folder and a device', async () => {
    const folder = scratchFolder({ 'mcf.trace': loopTrace(1) });
    symlinkSync('gone', join(folder, 'link'));
    await expect(checkTrace(join(folder, 'mfc.trace'))).rejects.toThrow('no such file. Did you mean "mcf.trace"?');
    await expect(checkTrace(join(folder, 'link'))).rejects.toThrow('symbolic link to a file that does not exist');
    await expect(checkTrace(folder)).rejects.toThrow('this is a folder');
    await expect(checkTrace('/dev/null')).rejects.toThrow('a pipe or a device');
  });
});

test('every reference trace is recognised', async (context) => {
  requireShared(context);
  const paths = await findTraces(['**'], sharedPath('traces'));
  expect(paths.length).toBeGreaterThan(40);
  for (const path of paths) {
    const format = /^(cloud|nutch)/.test(basename(path)) ? 'cloudsuite' : 'standard';
    if (basename(path).startsWith('cut-short')) await expect(checkTrace(path)).rejects.toThrow('xz file is cut short');
    else expect(await checkTrace(path), path).toEqual({ format, container: 'xz' });
  }
});
