import { expect, test } from 'vitest';
import { Ledger } from '../../harness/policy/ledger.ts';
import { ABSENT, LruTags } from './tag-directory.ts';

const directory = () => new LruTags(new Ledger().storage, 'test', { sets: 2, ways: 2, tagBits: 4 });

test('an empty directory does not hold key 0', () => {
  expect(directory().find(0)).toBe(ABSENT);
});

test('keys that differ only above the tag share an entry', () => {
  const keys = directory();
  const entry = keys.insert(5);
  expect([keys.find(5 + 2 ** 40), keys.find(7)]).toEqual([entry, ABSENT]);
});

test('an insertion replaces the entry of its set that was touched longest ago', () => {
  const keys = directory();
  for (const key of [2, 4, 1]) keys.insert(key);
  keys.touch(keys.find(2));
  keys.find(4);
  keys.insert(6);
  expect([1, 2, 4, 6].filter((key) => keys.find(key) !== ABSENT)).toEqual([1, 2, 6]);
});
