import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { checkSchema } from './schema.ts';

const names = { type: 'array', minItems: 1, items: { type: 'string' } };
const random = { type: 'object', additionalProperties: false, properties: { random: { type: 'integer', minimum: 1 } } };
const schema = {
  type: 'object',
  additionalProperties: false,
  required: ['policies'],
  properties: { policies: names, mixes: { anyOf: [{ type: 'string' }, random, names] } },
};
const schemaFile = join(scratchFolder({ 's.json': JSON.stringify(schema) }), 's.json');
const check = (value) => checkSchema(value, schemaFile, 'e.json');
const policies = ['lru'];

test('returns a value that fits', async () => {
  expect(await check({ policies, mixes: { random: 3 } })).toEqual({ policies, mixes: { random: 3 } });
});

test.for([
  [{ policies: [] }, ' "policies" must not be empty.'],
  [{ policies, zzz: 1 }, ' unknown key "zzz". The keys there are: policies, mixes.'],
  [{ polices: [] }, '\n  unknown key "polices". Did you mean "policies"?\n  the key "policies" is missing.'],
  [{ policies, mixes: 3 }, ' "mixes" is 3, but must be text in quotes or an object in { } or a list in [ ].'],
  [{ policies, mixes: { random: 0 } }, ' "mixes.random" is 0, but must be at least 1.'],
  [{ policies, mixes: ['a', 2] }, ' "mixes[1]" is 2, but must be text in quotes.'],
  [{ version: 3, future: 1 }, ' its version is 3, and this cachecup reads version 1. Upgrade cachecup.'],
])('says just what is wrong with %j', async ([value, message]) => {
  await expect(check(value)).rejects.toMatchObject({ name: 'InputError', message: `e.json:${message}` });
});

test('a long list of faults is cut', async () => {
  await expect(check({ policies: Array(20).fill(1) })).rejects.toThrow(/"policies\[7\]".*\n {2}And 12 more\.$/);
});
