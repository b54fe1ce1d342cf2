import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { readJsonFile } from './json-file.ts';
import { readTextFile } from './text-file.ts';

const save = (content) => join(scratchFolder({ 'a.json': content }), 'a.json');
const TEXT = '// a note\n{\n\n\t"name": "é 字 // x", /* another */\n\t"list": [1, 2,],\n}\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.for([
  ['UTF-8', TEXT],
  ['a byte-order mark', `\uFEFF${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['CR', TEXT.replaceAll('\n', '\r')],
  ['UTF-16LE', utf16(`\uFEFF${TEXT}`)],
  ['UTF-16BE', utf16(`\uFEFF${TEXT}`).swap16()],
  ['UTF-16LE without a mark', utf16(TEXT)],
  ['UTF-16BE without a mark', utf16(TEXT).swap16()],
])('reads %s, with comments and trailing commas', ([, content]) => {
  expect(readTextFile(save(content), 'config')).toBe(TEXT);
  expect(readJsonFile(save(content), 'config')).toEqual({ name: 'é 字 // x', list: [1, 2] });
});

test('agrees with JSON.parse on plain JSON', () => {
  const agrees = fc.property(fc.json(), (text) => {
    expect(JSON.stringify(readJsonFile(save(text), 'config'))).toBe(JSON.stringify(JSON.parse(text)));
  });
  fc.assert(agrees, { seed: 9, examples: [['{"__proto__": {"cores": 4}}']] });
});

test.for([
  ['a.json: this config is empty', ' \n'],
  ['a.json:3:2: this config is not valid JSON: a comma is missing', '{\n "a": 1\n "b": 2\n}'],
  [
    "a.json:1:2: this config is not valid JSON: 'a' is not understood. Keys and text need plain double quotes",
    "{'a': 1}",
  ],
  ['a closing } is missing', '{"a": 1'],
  ['a backslash must be doubled', '{"a": "C:\\spec"}'],
  ['the key "llc" is given twice', '{"llc": {}, "llc": {}}'],
  ['nests more than 64 deep', '['.repeat(100_000)],
  ['a.json:2: this line of the config is not UTF-8', Buffer.from('{\n"a": "é"}', 'latin1')],
  ['not UTF-8 or UTF-16 text', gzipSync('{}')],
])('refuses with "%s"', ([message, content]) => {
  expect(() => readJsonFile(save(content), 'config')).toThrow(message);
});

test('a folder and a missing file are named', () => {
  const folder = scratchFolder();
  expect(() => readTextFile(folder, 'mix list')).toThrow(`${folder}: cannot read this mix list: it is a folder`);
  expect(() => readTextFile(join(folder, 'x/a.txt'), 'mix list')).toThrow('no such file, and no folder');
});
