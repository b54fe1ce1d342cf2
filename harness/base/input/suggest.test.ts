import { expect, it } from 'vitest';
import { didYouMean } from './suggest.ts';

const KNOWN = [
  'lru',
  'srrip',
  'dip',
  'ta-drrip',
  'ship-pc-s',
  'ship-pc',
  'ship-pp',
  'stock-ship',
  'hawkeye',
  'stock-x',
];

it.for([
  ['ship', '"ship-pc" or "ship-pp"'],
  ['SHiP++', '"ship-pp"'],
  ['SHiP_PC', '"ship-pc"'],
  ['TADRRIP', '"ta-drrip"'],
  ['drrip', '"ta-drrip"'],
  ['srip', '"srrip"'],
  ['hawkey', '"hawkeye"'],
])('takes %s for %s', ([word, names]) => {
  expect(didYouMean(word, KNOWN)).toBe(` Did you mean ${names}?`);
});

it.for(['arc', 'lfo', 'glider', ''])('makes no guess at %j', (word) => {
  expect(didYouMean(word, KNOWN)).toBe('');
});
