import { expect, it } from 'vitest';
import { expandSweep, parsePolicySpec } from './spec.ts';

it.each([
  ['lru', 'lru', {}],
  ['bip:epsilon=0.5, mode = a', 'bip', { epsilon: '0.5', mode: 'a' }],
  ['./my "odd" dir/it\'s.ts:depth=2', './my "odd" dir/it\'s.ts', { depth: '2' }],
  ['runs/12:30/mine.mjs', 'runs/12:30/mine.mjs', {}],
  ['a:b=c/mine.TS:k=v:w', 'a:b=c/mine.TS', { k: 'v:w' }],
  ['old.ts:v2/mine.ts', 'old.ts:v2/mine.ts', {}],
  ['entry.cc:HEADER=inc/big.c', 'entry.cc', { HEADER: 'inc/big.c' }],
])('parses %s', (spec, name, params) => {
  expect(parsePolicySpec(spec)).toEqual({ name, params });
});

it.each([
  ['lru:depth', 'is not a setting'],
  ['lru:depth=', 'is not a setting'],
  ['lru:a=1,a=2', 'set twice'],
  ['lru:a=8..1', 'is empty'],
  ['lru:a=1..8/0', 'is empty'],
  ['lru:a=1..99999999999', 'more than 1000'],
  ['lru:a=1..100,b=1..100', 'more than 1000'],
])('refuses %s', (spec, message) => {
  expect(() => expandSweep(spec)).toThrow(message);
});

it.each([
  ['x:a=1', ['x:a=1']],
  ['x:a=-1..1', ['x:a=-1', 'x:a=0', 'x:a=1']],
  ['../x.ts:a=0..60/25,b=z', ['../x.ts:a=0,b=z', '../x.ts:a=25,b=z', '../x.ts:a=50,b=z']],
  ['x:a=1..2|2,b=on|off', ['x:a=1,b=on', 'x:a=1,b=off', 'x:a=2,b=on', 'x:a=2,b=off']],
])('expands %s', (spec, specs) => {
  expect(expandSweep(spec)).toEqual(specs);
});
