import { spawnSync } from 'node:child_process';
import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { syntheticResult } from '../testing/synthetic.ts';
import { ResultStore } from './store.ts';

const result = syntheticResult([1234]);

async function filledStore() {
  const store = new ResultStore(scratchFolder());
  await store.write('abc', result);
  return store;
}

test('a result comes back under its own key only', async () => {
  const store = await filledStore();
  writeFileSync(store.pathOf('abd'), readFileSync(store.pathOf('abc')));
  expect(['abc', 'abd', 'abe'].map((key) => store.read(key))).toEqual([result, undefined, undefined]);
});

test.each([
  ['cut short', (text) => text.slice(0, 100)],
  ['with a changed digit', (text) => text.replace('1234', '1235')],
  ['of another version', (text) => text.replace('"version":1', '"version":2')],
])('an entry %s counts as missing', async (_, damage) => {
  const store = await filledStore();
  writeFileSync(store.pathOf('abc'), damage(readFileSync(store.pathOf('abc'), 'utf8')));
  expect(store.read('abc')).toBeUndefined();
});

test('a claim holds until it is released', async () => {
  const store = await filledStore();
  const claim = store.claim('abc');
  expect(store.claim('abc')).toBeUndefined();
  claim.release();
  expect(store.claim('abc')).toBeDefined();
});

test('a claim lapses when its process has ended, or when another host stops renewing it', async () => {
  const store = await filledStore();
  const ended = spawnSync(process.execPath, ['--version']).pid;
  writeFileSync(`${store.pathOf('ab1')}.claim`, `${hostname()}\n${ended}\n`);
  writeFileSync(`${store.pathOf('ab2')}.claim`, `another host\n${ended}\n`);
  expect(store.claim('ab1')).toBeDefined();
  expect(store.claim('ab2')).toBeUndefined();
  utimesSync(`${store.pathOf('ab2')}.claim`, 0, 0);
  expect(store.claim('ab2')).toBeDefined();
});
