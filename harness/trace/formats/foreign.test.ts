import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checkTrace } from '../check.ts';
import { saveTrace } from '../testing/archives.ts';

const u64 = (value) => Buffer.from(new BigUint64Array([BigInt(value)]).buffer);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const repeated = (record) => joined(...Array.from({ length: 4000 }, (_, n) => record(0x400000 + 4 * n, n)));

const dpc2 = (registers) =>
  repeated((pc, n) => joined(u64(pc), registers, [0, 0, 0, 0], u64(0), u64(2 ** 28 + 64 * n), u64(0), u64(0)));

/** A load into a vector register, a taken branch, and an addition. `more` follows a load's size. */
const cvp = (more) =>
  repeated((pc, n) => {
    if (n % 3 === 0) return joined(u64(pc), [1], u64(2 ** 40 + n), [16, ...more, 1, 3, 1, 40], u64(n), u64(7));
    return n % 3 === 1 ? joined(u64(pc), [3, 1], u64(pc + 4), [1, 64, 0]) : joined(u64(pc), [0, 1, 3, 1, 3], u64(n));
  });

const entry = (type, size, value) => joined([type, 0, size, 0], u64(value));
const drmemtrace = joined(
  entry(25, 0, 6),
  repeated((pc) => entry(10, 4, pc)),
);

test.for([
  ['a DPC-2 trace', gzipSync(dpc2([108, 110, 25, 0]))],
  // Two of these records would pass for one of CloudSuite's.
  ['a DPC-2 trace', dpc2([0, 0, 0, 0])],
  ['a CVP-1 trace. Convert it with cvp2champsim', gzipSync(cvp([]))],
  ['a CBP 2025 trace', cvp([0])],
  ['a drmemtrace file', gzipSync(drmemtrace)],
  ['a drmemtrace file', joined('PK\x03\x04', Buffer.alloc(26), 'chunk.0000', gzipSync(drmemtrace))],
  ['a drmemtrace file', joined(u64((0xc4n << 56n) + 3n), u64((0x40n << 56n) + 77n), u64((0x60n << 56n) + 77n))],
])('names %s', async ([name, bytes]) => {
  await expect(checkTrace(saveTrace(bytes))).rejects.toThrow(`this is not a ChampSim trace: it is ${name}`);
});
