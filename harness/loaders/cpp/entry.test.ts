import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import koffi from 'koffi';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { InputError } from '../../base/errors.ts';
import { cachePath } from '../../base/paths.ts';
import { entryWarnings } from '../../budget/cpp/warnings.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { resolvePolicy } from '../resolve.ts';
import { runLibrary } from './compile.ts';
import { loadEntry, openEntry } from './entry.ts';
import { entrySource, requireCompiler, startEntry, writeEntry, writeStreamingTrace } from './testing/entries.ts';

beforeEach((context) => requireCompiler(context));
afterEach(() => vi.unstubAllEnvs());

const manifest = (content) => ({ 'entry.manifest.json': JSON.stringify(content) });
const digestOf = async (spec) => (await resolvePolicy(spec)).digest;

describe('compiling', () => {
  it('takes each spelling of the header, own headers, more sources and -D flags, in a folder of any name', async () => {
    const folder = scratchFolder({
      "é $x #1's/-entry.c": entrySource({
        header: '../inc/champsim_crc2.h',
        globals: '#include "./inc/champsim_crc2.h"\n#include "my header.h"\n#include <far.h>',
        victim: 'return NEAR + FAR + helper() + FROM_MANIFEST + FROM_SPEC;',
      }),
      "é $x #1's/my header.h": '#define NEAR 1\nint helper();',
      "é $x #1's/helper.cpp": '#include <champsim_crc2.h>\nint helper() { return 100 * CORES; }',
      'common/far.h': '#define FAR 20',
      "é $x #1's/-entry.manifest.json": JSON.stringify({
        sources: ['helper.cpp'],
        includes: ['../common'],
        defines: { CORES: '{cores}', FROM_MANIFEST: 3000, FROM_SPEC: 0 },
      }),
    });
    const spec = `${folder}/é $x #1's/-entry.c:FROM_SPEC=50000`;
    expect((await startEntry(spec, { config: 'config3' }))()).toBe(53421);
    const before = await digestOf(spec);
    writeFileSync(join(folder, "é $x #1's/my header.h"), '#define NEAR 2\nint helper();');
    expect(await digestOf(spec)).not.toBe(before);
  });

  it('takes C++17, and forgives a missing return and memory that was never initialised', async () => {
    const entry = writeEntry({
      globals: `#include <optional>
        int calls; int count() { for (int i = 0; i < 3; i++) calls++; }`,
      victim: `int *volatile dirty = new int[64]; dirty[9] = 77; delete[] dirty; count();
        return std::optional<int>(calls).value() + (new int[64])[9];`,
    });
    expect((await startEntry(entry))()).toBe(3);
  });

  it('names the line of a compile error, and a missing callback, only when the entry is loaded', async () => {
    const broken = await resolvePolicy(writeEntry({ victim: 'return undeclared;' }));
    const options = { config: kitConfig('config1'), seed: 0 };
    await expect(loadEntry(broken, options)).rejects.toThrow(
      /does not compile:\n.*entry.cc:5:\d+: error: 'undeclared'/,
    );
    await expect(startEntry(writeEntry({}, { 'entry.cc': '' }))).rejects.toThrow(
      /all five callbacks.*InitReplacementState/s,
    );
  });

  it('says so when there is no compiler', async () => {
    vi.stubEnv('CXX', 'no-such-compiler');
    await expect(resolvePolicy(writeEntry({}))).rejects.toThrow(/"no-such-compiler" was not found. Install g\+\+/);
  });

  it('compiles once for each content, even in a race, and again if the library is damaged', async () => {
    const libraryOf = async () => {
      const ref = await resolvePolicy(writeEntry({ victim: 'return 4242;' }));
      return runLibrary((await openEntry(ref, kitConfig('config1'))).recipe);
    };
    await Promise.all([libraryOf(), libraryOf()]);
    vi.stubEnv('TMPDIR', '/no/scratch/folder/to/compile/in');
    const library = await libraryOf();
    writeFileSync(library, 'damaged');
    await expect(libraryOf()).rejects.toThrow('/no/scratch');
    vi.unstubAllEnvs();
    expect((await startEntry(writeEntry({ victim: 'return 4242;' })))()).toBe(4242);
  });
});

describe('the digest', () => {
  it('follows headers and flags, but neither the folder nor the declared state', async () => {
    const files = (value, more = {}) => ({ 'own.h': `#define VALUE ${value}`, ...more });
    const entry = (...args) => writeEntry({ globals: '#include "own.h"' }, files(...args));
    const digest = await digestOf(entry(1));
    expect(await digestOf(entry(1, manifest({ state: [] })))).toBe(digest);
    expect(await digestOf(entry(2))).not.toBe(digest);
    expect(await digestOf(`${entry(1)}:A=1`)).not.toBe(digest);
    expect(await digestOf(entry(1, manifest({ defines: { A: 1 } })))).not.toBe(digest);
  });

  it('keeps an entry that was edited meanwhile from running under it', async () => {
    const entry = writeEntry({ globals: '#include "own.h"' }, { 'own.h': '' });
    const ref = await resolvePolicy(entry);
    writeFileSync(join(dirname(entry), 'own.h'), '// edited');
    await expect(openEntry(ref, kitConfig('config1'))).rejects.toThrow('changed after the command started');
  });
});

it.for([
  [{ stat: [] }, /"stat".*"state"/],
  [{ version: 2 }, /Upgrade cachecup/],
  [{ sources: ['gone.cc'] }, /there is no file "gone.cc"/],
  [{ defines: { 'A B': 1 } }, /"A B" cannot be the name of a -D flag/],
  [{ state: [{ symbol: 'a', bits: 2 }] }, /"a" needs either "entries" and "bits"/],
  [{ state: [{ symbol: 'a', bits: 2, entries: 1, kind: 'constant' }] }, /"a" needs either/],
  [{ state: [{ symbol: 'a', bits: -2, entries: 1 }] }, /bits/],
  [{ state: [{ symbol: 'a', bits: 2, entries: 'sets * -1' }] }, /has "sets \* -1" entries/],
  [{ state: Array(2).fill({ symbol: 'a', kind: 'statistics' }) }, /"a" is listed twice/],
  [{ state: [{ symbol: 'a', bits: 'WIDTH', entries: 1 }] }, /has "WIDTH" bits.*"defines"/],
  [{ state: [{ symbol: 'a', kind: 'statistics', reason: 'printed' }] }, /"a" is free as statistics/],
])('refuses the manifest %j', async ([content, message]) => {
  const error = await resolvePolicy(writeEntry({}, manifest(content))).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

describe('each copy', () => {
  it('has fresh globals, whose constructors can ask for the config', async () => {
    const entry = writeEntry({
      globals: 'int calls = 100 * get_config_number(); inline int &shared() { static int count; return count; }',
      victim: 'return ++calls + 10 * ++shared();',
    });
    const [first, second] = [await startEntry(entry), await startEntry(entry, { config: 'config2' })];
    expect([first(), first(), second()]).toEqual([111, 122, 211]);
    expect(readdirSync(cachePath('entries')).filter((name) => /bin\..{36}\.tmp$/.test(name))).toEqual([]);
  });

  it('stays loaded, since the process keeps its signal handlers', async () => {
    const ref = await resolvePolicy(writeEntry({ victim: 'return 4343;' }));
    const library = await runLibrary((await openEntry(ref, kitConfig('config1'))).recipe);
    koffi.load(library).unload();
    expect(readFileSync('/proc/self/maps', 'utf8')).toContain(library);
  });

  it.for([0, 1, 842, 2 ** 31 - 1, 2 ** 32 - 5])(
    "draws the C library's numbers for seed %i, undisturbed",
    async (seed) => {
      const libc = koffi.load('libc.so.6');
      const [srand, rand] = [libc.func('void srand(unsigned int)'), libc.func('int rand()')];
      const next = await startEntry(writeEntry({ victim: 'return rand();' }), { seed });
      srand(seed);
      for (let draw = 0; draw < 100; draw++) expect(next()).toBe(rand());
    },
  );
});

describe('a run', () => {
  const run = (fault) => {
    const entry = writeEntry({
      globals: `volatile int zero;
        bool is(string fault) { return fault == getenv("FAULT"); }
        int deep(int n) { volatile char frame[999]; frame[0] = n; return zero ? 0 : deep(n + 1) + frame[0]; }`,
      init: 'printf("{ not JSON\\n"); cout << "nor this";',
      victim: `assert(!is("assert"));
        if (is("exit")) exit(0);
        if (is("throw")) string().at(1);
        if (is("recurse")) deep(0);
        while (is("loop")) {}
        return is("way") ? 17 : 0;`,
      update: 'if (is("segfault")) *(volatile int *)(uintptr_t)zero = 1;',
    });
    const words = ['run', '-p', entry, '--warmup', 0, '--instructions', 1000, '--json', writeStreamingTrace()];
    return cachecup(words, { env: { FAULT: fault, CACHECUP_STALL_SECONDS: fault === 'loop' ? '2' : '' } });
  };

  it("keeps the entry's printing out of the JSON, and marks it undeclared", async () => {
    const { stdout, stderr } = await run('none');
    expect(JSON.parse(stdout)).toMatchObject({ policy: 'entry', verdict: 'undeclared' });
    expect(stderr).toContain('{ not JSON\nnor this');
  });

  it.for([
    ['assert', /aborted.*Assertion `!is\("assert"\)' failed/s],
    ['segfault', /segmentation fault.*in UpdateReplacementState with cpu 0, set \d+/s],
    ['recurse', /segmentation fault.*in GetVictimInSet/s],
    ['throw', /aborted.*out_of_range/s],
    ['exit', /exited with code 0 before/],
    ['loop', /endless loop.*in GetVictimInSet/s],
    ['way', /way 17, which is out of range/],
  ])('fails with the cause: %s', async ([fault, message]) => {
    const { code, stdout, stderr } = await run(fault);
    expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
    expect(stderr).toMatch(message);
  });
});

describe('the warning about 2048 sets', () => {
  const warningsOf = async (globals, config) =>
    entryWarnings(await resolvePolicy(writeEntry({ globals })), kitConfig(config));

  it.for([
    [
      'a table',
      'struct Line { int age; } lines[2048][16]; int predictor[16384];',
      /"lines.age" is sized for 2048 sets/,
    ],
    ['a macro', '#define LLC_SETS 1*2048\nint *ages = new int[LLC_SETS];', /LLC_SETS.*2048 sets, but config3 has 8192/],
  ])('is given for %s, where there are more', async ([, globals, message]) => {
    expect(await warningsOf(globals, 'config3')).toEqual([expect.stringMatching(message)]);
    expect(await warningsOf(globals, 'config1')).toEqual([]);
  });

  it('is not given for another table of that size', async () => {
    expect(await warningsOf('int ages[4][2048][16], predictor[2048];', 'config3')).toEqual([]);
  });
});
