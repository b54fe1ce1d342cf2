import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../testing/cli.ts';
import { findTraces, traceLabels } from './find.ts';

const folderOf = (...names) => scratchFolder(Object.fromEntries(names.map((name) => [name, ''])));
const find = async (folder, ...patterns) => (await findTraces(patterns, folder)).map((path) => relative(folder, path));
const labelsOf = (...paths) => [...traceLabels(paths).values()];

test('a folder gives its traces in order, without notes, hidden files or inner folders', async () => {
  const folder = folderOf('t/b.XZ', 't/a', 't/README', 't/mixes.txt', 't/._a.xz', 't/inner/c.xz');
  expect(await find(folder, 't')).toEqual(['t/a', 't/b.XZ']);
  expect(await find(folder, 't/**')).toEqual(['t/a', 't/b.XZ', 't/inner/c.xz']);
});

test('patterns keep their order, and no trace comes twice', async () => {
  expect(await find(folderOf('a.xz', 'b.xz', 'c.gz'), 'c.gz', '*.xz', './a.xz')).toEqual(['c.gz', 'a.xz', 'b.xz']);
});

test('names with spaces, quotes, brackets and accents are literal', async () => {
  const folder = folderOf(`my (é) [1]/it's "a" [x].xz`);
  expect(await find(folder, `my (é) [1]/it's "a" [x].xz`)).toHaveLength(1);
  expect(await find(join(folder, 'my (é) [1]'), '*.xz')).toEqual([`it's "a" [x].xz`]);
});

test('a glob may be absolute or lead out of the base folder', async () => {
  const folder = folderOf('spec/a.xz', 'study/e.json');
  expect(await find(join(folder, 'study'), '../spec/*.xz')).toEqual(['../spec/a.xz']);
  expect(await find(join(folder, 'study'), join(folder, 'spec/*.xz'))).toEqual(['../spec/a.xz']);
});

test('links keep their own names, and a broken one is not dropped', async () => {
  const folder = folderOf('store/123.xz', 'links/README');
  symlinkSync('../store/123.xz', join(folder, 'links/mcf.xz'));
  symlinkSync('../store/gone.xz', join(folder, 'links/gone.xz'));
  symlinkSync('store', join(folder, 'alias'));
  expect(await find(folder, 'links')).toEqual(['links/gone.xz', 'links/mcf.xz']);
  expect(await find(folder, 'links/*.xz')).toEqual(['links/gone.xz', 'links/mcf.xz']);
  expect(await find(folder, 'alias/*.xz')).toEqual(['alias/123.xz']);
  expect(await find(folder, '*/123.xz')).toEqual(['alias/123.xz', 'store/123.xz']);
});

test('a pattern that names nothing is refused', async () => {
  const folder = folderOf('outer/inner/a.xz');
  await expect(find(folder, 'b.xz')).rejects.toThrow('no such file');
  await expect(find(folder, '*.gz')).rejects.toThrow('no trace matches "*.gz"');
  await expect(find(folder, 'outer')).rejects.toThrow('holds no traces');
});

test('a label drops the endings that say how a trace is stored', () => {
  const paths = ['/t/hashjoin.trace.xz', '/t/605.mcf_s-472B.champsimtrace.XZ', '/t/plain', '/t/.xz'];
  expect(labelsOf(...paths)).toEqual(['hashjoin', '605.mcf_s-472B', 'plain', '.xz']);
});

test('labels grow only as far as tells traces apart', () => {
  expect(labelsOf('/d/old/mcf.xz', '/d/new/mcf.xz', '/d/new/gcc.xz')).toEqual(['old/mcf', 'new/mcf', 'gcc']);
  expect(labelsOf('/a/t/mcf.xz', '/b/t/mcf.xz')).toEqual(['a/t/mcf', 'b/t/mcf']);
  expect(labelsOf('/t/mcf.trace.xz', '/t/mcf.trace.gz')).toEqual(['mcf.trace.xz', 'mcf.trace.gz']);
});

test('different traces never share a label', () => {
  const folders = fc.array(fc.constantFrom('/a', '/b'), { maxLength: 3 });
  const endings = fc.array(fc.constantFrom('.trace', '.xz'), { maxLength: 3 });
  const path = fc.tuple(folders, endings).map(([steps, ending]) => `${steps.join('')}/a${ending.join('')}`);
  const distinct = fc.property(fc.uniqueArray(path), (paths) => new Set(labelsOf(...paths)).size === paths.length);
  fc.assert(distinct, { seed: 5, numRuns: 2000 });
});
