import { readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../../base/errors.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { resolvePolicy } from '../../resolve.ts';
import { entrySource, requireCompiler } from '../testing/entries.ts';
import { drive, NOTE } from '../testing/modules.ts';
import { survey } from './survey.ts';

afterEach(() => vi.unstubAllEnvs());

const VICTIM = '(uint32_t, uint64_t, uint32_t, const BLOCK *, uint64_t, uint64_t, uint32_t) { return 0; }';
const FUNCTIONS = `#include "cache.h"
uint32_t CACHE::find_victim${VICTIM}
void CACHE::update_replacement_state(uint32_t, uint32_t, uint32_t, uint64_t, uint64_t, uint64_t, uint32_t, uint8_t) {}
`;
const classSource = (name, base = 'public champsim::modules::replacement') =>
  `#include "modules.h"\nclass ${name} : ${base} { long find_victim(); };\n`;

function surveyOf(files, path) {
  const folder = scratchFolder(files);
  const found = survey(join(folder, path), {}, {});
  return {
    interface: found.interface.name,
    sources: found.sources.map((source) => relative(folder, source)),
    ...found.interface.adapt(found.text, { cores: 1, sets: 1, ways: 1, lineBytes: 64 }),
  };
}

it.for([
  ['a.cc', `#include "cache.h"\n//#include "champsim_crc2.h"\nuint32_t CACHE :: llc_find_victim${VICTIM}`, 'llc_repl'],
  ['a.llc_repl', `${FUNCTIONS}/* CACHE::llc_find_victim */ auto text = "CACHE::llc_find_victim";`, 'functions'],
  ['a.cpp', `\uFEFF${FUNCTIONS.replaceAll('\n', '\r\n')}`, 'functions'],
  ['a.cc', `// old\r#if 0\rCACHE::llc_find_victim\r#else\r${FUNCTIONS}#endif`, 'functions'],
  ['a.h', classSource('a'), 'class'],
  ['a.cc', `${entrySource({})}\n#ifdef OTHER\n${FUNCTIONS}#endif`, 'crc2'],
  ['a.cc', entrySource({ header: 'cache.h' }), 'crc2'],
])('tells the interface of %s from its content (%#)', ([name, source, expected]) => {
  expect(surveyOf({ [name]: source }, name)).toMatchObject({ interface: expected, sources: [name] });
});

it("takes the class of the module's name, or else the one that builds on the others", () => {
  const source = classSource('base') + classSource('mine final', 'public base') + classSource('spare', 'base');
  expect(surveyOf({ 'mine/x.h': source }, 'mine').choice).toBe('mine');
  expect(surveyOf({ 'x.h': source }, 'x.h').choice).toBe('spare');
});

it("takes a folder's only policy, whatever its files are called", () => {
  expect(surveyOf({ 'm/m.h': '', 'm/rules.cc': FUNCTIONS }, 'm')).toMatchObject({ interface: 'functions' });
  const files = { 'm/a.h': classSource('a'), 'm/b.cc': '#include "a.h"\nlong a::find_victim() {}' };
  expect(surveyOf(files, 'm')).toMatchObject({ choice: 'a', sources: ['m/b.cc'] });
});

it("compiles a module's folder and the source of each header, but no rival, program or included file", () => {
  const files = {
    'm/m.cc': `#include "../common/table.h"\n${FUNCTIONS}`,
    'm/helper.cc': '#include "part.cc"',
    'm/part.cc': '',
    'm/old.cc': FUNCTIONS,
    'm/tool.cc': 'int main() {}',
    'common/table.h': '',
    'common/table.cc': '',
    'common/unused.cc': '',
  };
  expect(surveyOf(files, 'm').sources).toEqual(['m/m.cc', 'm/helper.cc', 'common/table.cc']);
  expect(surveyOf({ 'a.cc': FUNCTIONS, 'unrelated.cc': '' }, 'a.cc').sources).toEqual(['a.cc']);
});

it.for([
  [{ 'm/notes.txt': '' }, /holds no C\+\+ policy/],
  [{ 'm/a.cc': FUNCTIONS, 'm/b.cc': FUNCTIONS }, /several policies \(a.cc, b.cc\)/],
])('refuses a folder that is not one module (%#)', ([files, message]) => {
  expect(() => surveyOf(files, 'm')).toThrow(message);
  expect(() => surveyOf(files, 'm')).toThrow(InputError);
});

describe("a module in its simulator's tree", () => {
  const tree = () =>
    scratchFolder({
      'inc/cache.h': '#error the real one',
      'inc/util.h': '#error the real one',
      'inc/own.h': '#include "cache.h"\n#include "util.h"\n#define OWN 0x1',
      'replacement/other/far.h': '#define FAR 0x20',
      'replacement/lru/block.h': 'int helper();',
      'replacement/lru/block.cc': 'int helper() { return 0x300; }',
      'replacement/lru/lru.h': '#include "../../inc/cache.h"\n#include <ooo_cpu.h>\n#include "block.h"',
      'replacement/lru/lru.cc': `#include "lru.h"\n#include "own.h"\n#include "far.h"\n#include <fstream>\n${NOTE}
        ${FUNCTIONS}void CACHE::initialize_replacement() { note(OWN + FAR + helper() + MORE); }`,
    });

  it("finds its own headers, and none of the simulator's", async (context) => {
    requireCompiler(context);
    expect((await drive(`${tree()}/replacement/lru/:MORE=0x4000`)).notes()).toEqual(['4321']);
  });

  it('has one digest by folder, source and header, which follows its own files alone', async (context) => {
    requireCompiler(context);
    const base = join(tree(), 'replacement');
    const resolved = (spec) => resolvePolicy(spec, base);
    const { digest } = await resolved('./lru');
    for (const spec of ['lru/', 'lru/lru.cc', 'lru/lru.h']) {
      expect(await resolved(spec)).toMatchObject({ kind: 'c++', label: 'lru', digest });
    }
    expect((await resolved('lru')).kind).toBe('built-in');
    const edit = (file) => writeFileSync(join(base, file), `${readFileSync(join(base, file))}\n// edited`);
    edit('../inc/cache.h');
    expect((await resolved('./lru')).digest).toBe(digest);
    edit('../inc/own.h');
    expect((await resolved('./lru')).digest).not.toBe(digest);
  });
});
