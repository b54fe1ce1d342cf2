import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../base/paths.ts';
import { encodeRecords } from '../testing/records.ts';
import { describeTrace } from './describe.ts';
import { findTraces } from './find.ts';
import { FootprintCounter } from './footprint.ts';
import { TRACE_FORMATS } from './formats/format.ts';
import { saveTrace } from './testing/archives.ts';

test.for(TRACE_FORMATS)('counts the mix and the footprint of %s records', async (format) => {
  const records = [
    { pc: 0x1000, loads: [0x5000, 0, 0, 0x5038], taken: 1 },
    { pc: 0x1004, loads: [0x5040], stores: [0, 0x5000n + (1n << 63n)] },
    { pc: 0x1040, branch: 3, taken: 1 },
    { pc: 0x2000, branch: 1 },
  ];
  expect(await describeTrace(saveTrace(encodeRecords(records, format)))).toMatchObject({
    format,
    instructions: 4,
    mix: { loads: 2, stores: 1, branches: 2, takenBranches: 1 },
    footprint: { code: { lines: 3, pages: 2, bytes: 192 }, data: { lines: 3, pages: 2, isLowerBound: false } },
  });
});

test('the footprint is that of a plain set of addresses', () => {
  const low = fc.tuple(fc.nat(200), fc.constantFrom(0, 1 << 18, 1 << 31)).map(([line, far]) => (line * 40) | far);
  const addresses = fc.array(fc.tuple(low, fc.constantFrom(0, 1, -1)), { maxLength: 300, size: 'max' });
  const agrees = fc.property(addresses, (halves) => {
    const counter = new FootprintCounter();
    for (const [low, high] of halves) counter.add(low, high);
    const distinct = (shift) => new Set(halves.map(([low, high]) => `${high} ${low >>> shift}`)).size;
    expect(counter.footprint).toMatchObject({ lines: distinct(6), pages: distinct(12) });
  });
  fc.assert(agrees, { seed: 6 });
});

test('a footprint beyond the limit is marked', () => {
  const counter = new FootprintCounter(2);
  for (const address of [0x1000, 0x2000, 0x3000, 0x1040]) counter.add(address, 0);
  expect(counter.footprint).toMatchObject({ lines: 3, pages: 2, isLowerBound: true });
});

test('the bundled traces are whole, and within 10 MB', async () => {
  let bytes = 0;
  for (const path of await findTraces(['**/*.trace.*'], packagePath('traces'))) {
    const { instructions, fileBytes } = await describeTrace(path);
    expect(instructions, path).toBe(path.startsWith(packagePath('traces/corners')) ? 40_000 : 4_000_000);
    bytes += fileBytes;
  }
  expect(bytes).toBeLessThanOrEqual(10e6);
});
