import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test, vi } from 'vitest';
import { ZSTDDecoder } from 'zstddec/stream';
import { packagePath } from '../../base/paths.ts';

const require = createRequire(import.meta.url);
const manifestIn = (folder) => JSON.parse(readFileSync(packagePath(folder, 'package.json'), 'utf8'));

// A range would let a user's install pick a release that these tests have never seen.
test.for(['unbzip2-stream', 'xz-decompress', 'zstddec'])('%s is held to the version that is tested', (name) => {
  expect(manifestIn('.').dependencies[name]).toBe(manifestIn(`node_modules/${name}`).version);
});

test('unbzip2-stream has the block decoder and the bit reader that bzip2.ts takes from it', () => {
  const blocks = require('unbzip2-stream/lib/bzip2.js');
  const emptyStream = Buffer.from('425a683917724538509000000000', 'hex');
  const bits = require('unbzip2-stream/lib/bit_iterator.js')(() => emptyStream);
  expect([blocks.header(bits), bits.bytesRead]).toEqual([9, 4]);
  expect(blocks.decompress(bits, () => {}, new Int32Array(1), 1, 0)).toBeNull();
  expect(bits.bytesRead).toBe(emptyStream.length);
});

test('zstddec hands libzstd to the hook that zstd.ts overrides', async () => {
  const hook = vi.spyOn(ZSTDDecoder.prototype, '_init');
  await new ZSTDDecoder().init();
  const calls = ['malloc', 'free', 'ZSTD_createDCtx', 'ZSTD_freeDCtx', 'ZSTD_decompressStream'];
  expect(Object.keys(hook.mock.calls[0][0].instance.exports)).toEqual(expect.arrayContaining(['memory', ...calls]));
});

test('xz-decompress is one file, so that xz-bundled.ts can load a copy with a lock of its own', () => {
  const path = require.resolve('xz-decompress');
  const first = require(path).XzReadableStream;
  expect(require.cache[path].children).toEqual([]);
  delete require.cache[path];
  expect(require(path).XzReadableStream).not.toBe(first);
});
