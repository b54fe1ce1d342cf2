import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hex } from '../base/hex.ts';
import { smallTrace } from '../study/testing/study.ts';
import { scratchFolder } from '../testing/cli.ts';
import { encodeRecords } from '../testing/records.ts';
import { exportLlcStream, exportRecords } from './export.ts';
import { screen } from './screen/screen.ts';
import { loopTrace, tinyConfig } from './screen/testing/workloads.ts';

const fileOf = (bytes) => join(scratchFolder({ 'one.trace': bytes }), 'one.trace');

async function linesOf(pieces) {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text.trimEnd().split('\n');
}

it('writes any 64-bit number exactly', () => {
  const agrees = (value) => hex(Number(value >> 32n), Number(BigInt.asIntN(32, value))) === `0x${value.toString(16)}`;
  fc.assert(fc.property(fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }), agrees));
});

it.each([
  ['standard', '', ''],
  ['cloudsuite', ',3,4', ',0,0'],
])('prints every field of a %s record', async (format, asids, noAsids) => {
  const operands = { writes: [0, 6], reads: [1, 25], loads: [0x10, 0, 0x7fff_0000_0008], stores: [0x2000] };
  const full = { pc: 0xffff_ffff_8100_0001n, branch: 1, taken: 1, ...operands, instructionAsid: 3, dataAsid: 4 };
  const lines = await linesOf(exportRecords(fileOf(encodeRecords([full, { pc: 0x400 }], format)), { format }));
  expect(lines.slice(1)).toEqual([
    `0,0xffffffff81000001,1,1,6,1 25,0x10 0x7fff00000008,0x2000${asids}`,
    `1,0x400,0,0,,,,${noAsids}`,
  ]);
  expect(lines[0].split(',')).toHaveLength(lines[1].split(',').length);
});

it('prints any window of a trace that comes in several chunks', async () => {
  const path = loopTrace(7000);
  const [header, ...all] = await linesOf(exportRecords(path));
  expect(all).toHaveLength(7000);
  for (const [skip, count] of [
    [0, 0],
    [3071, 2],
    [3072, 3072],
    [6999, 10],
  ]) {
    expect(await linesOf(exportRecords(path, { skip, count }))).toEqual([header, ...all.slice(skip, skip + count)]);
  }
  await expect(linesOf(exportRecords(path, { skip: 7000 }))).rejects.toThrow('has 7000 records');
});

it('gives decisions that a cache could follow, with the misses that screening gives Belady', async () => {
  const options = { traces: [fileOf(smallTrace(1))], config: tinyConfig(), warmup: 500, instructions: 2400 };
  const [names, ...lines] = (await linesOf(exportLlcStream(options))).map((line) => line.split(','));
  const rows = lines.map((cells) => Object.fromEntries(names.map((name, column) => [name, cells[column]])));
  const lineOf = (address) => (address ? Math.floor(Number(address) / 64) : undefined);
  const held = new Map();
  for (const [index, row] of rows.entries()) {
    const line = lineOf(row.address);
    const place = `${row.set}/${row.belady_way}`;
    expect([...held.values()].includes(line)).toBe(row.belady === 'hit');
    expect(lineOf(row.belady_evicts)).toBe(row.belady === 'fill' ? held.get(place) : undefined);
    if (row.belady !== 'bypass') held.set(place, line);
    const later = rows.slice(index + 1).filter(({ set }) => set === row.set);
    const distance = later.findIndex(({ address }) => lineOf(address) === line);
    expect(row.reuse_distance).toBe(distance < 0 ? '' : String(distance));
    expect(row.belady_keeps).toBe(later[distance]?.belady === 'hit' ? '1' : '0');
  }
  expect(new Set(rows.map(({ belady }) => belady))).toEqual(new Set(['hit', 'fill', 'bypass']));
  const misses = rows.filter((row) => row.measured === '1' && row.type === 'load' && row.belady !== 'hit');
  expect(misses).toHaveLength((await screen(options)).rows.at(-1).demandMisses);
});
