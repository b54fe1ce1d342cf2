import { chmodSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { findProgram } from '../../../base/programs.ts';
import { cachecup, scratchFolder } from '../../../testing/cli.ts';
import { resolvePolicy } from '../../resolve.ts';
import { requireCompiler, startEntry, writeEntry, writeStreamingTrace } from '../testing/entries.ts';
import { hostOf, keyOfHost } from './host.ts';

afterEach(() => vi.unstubAllEnvs());

function script(name, line) {
  const path = join(scratchFolder({ [name]: `#!/bin/sh\n${line}\n` }), name);
  chmodSync(path, 0o755);
  return path;
}

describe('with a compiler', () => {
  beforeEach((context) => requireCompiler(context));

  const digestWith = async (compiler, entry) => {
    vi.stubEnv('CXX', compiler);
    return (await resolvePolicy(entry)).digest;
  };

  it("one whose defaults are not the kit's decides as the kit's did, under the same key", async () => {
    const entry = writeEntry({
      globals: 'volatile char small = -1; volatile double third = 1.0 / 3, zero; struct { int bit : 1; } field = {-1};',
      victim:
        'double nan = zero / zero; return (small < 0) + 10 * (third * 3 - 1 == 0) + 100 * (nan != nan) + 1000 * (field.bit < 0);',
    });
    const defaults = '-funsigned-char -funsigned-bitfields -march=native -ffp-contract=fast -ffast-math';
    const digest = await digestWith('g++', entry);
    expect(await digestWith(`g++ -O3 -Wall ${defaults}`, entry)).toBe(digest);
    expect(await digestWith(script('cc', `exec g++ ${defaults} "$@"`), entry)).toBe(digest);
    expect((await startEntry(entry))()).toBe(1111);
  });

  it('one that overrules those flags, or adds its own, gives another key', async () => {
    const entry = writeEntry({});
    const wrappers = ['-funsigned-char', '-DMODE=2'].map((flag) => script('cc', `exec g++ "$@" ${flag}`));
    const digests = [];
    for (const compiler of ['g++', 'g++ -fpack-struct', ...wrappers]) digests.push(await digestWith(compiler, entry));
    expect(new Set(digests).size).toBe(4);
  });

  it('one that does not work is named', async () => {
    await expect(digestWith(script('cc', 'echo no licence >&2; exit 1'), writeEntry({}))).rejects.toThrow(
      /cc does not work as a C\+\+11 compiler: no licence/,
    );
  });

  it('a batch needs neither bash nor a readelf that demangles, and its manifest names the compiler', async () => {
    const tools = scratchFolder();
    for (const name of ['g++', 'as', 'ld', 'c++filt']) symlinkSync(findProgram(name), join(tools, name));
    const readelf = `case "$*" in *--demangle*|*-C*) exit 1;; esac\nexec ${findProgram('readelf')} "$@"`;
    symlinkSync(script('readelf', readelf), join(tools, 'readelf'));
    const state = [{ symbol: 'mine::hand', entries: 1, bits: 4 }];
    const entry = writeEntry(
      { globals: 'namespace mine { int hand; }', victim: 'return mine::hand = (mine::hand + 1) % 16;' },
      { 'entry.manifest.json': JSON.stringify({ state }) },
    );
    const experiment = {
      configs: ['config1'],
      policies: [entry],
      traces: [writeStreamingTrace()],
      warmup: 0,
      instructions: 1000,
    };
    const cwd = scratchFolder({ 'study.json': JSON.stringify(experiment) });
    const { code, stderr } = await cachecup(['batch', 'study.json', '--out', 'out'], { cwd, env: { PATH: tools } });
    expect(code, stderr).toBe(0);
    expect(readFileSync(join(cwd, 'out', 'summary.csv'), 'utf8')).toContain(',declared');
    const { recorded } = JSON.parse(readFileSync(join(cwd, 'out', 'manifest.json'), 'utf8'));
    expect(recorded.compiler).toMatch(/^GCC \d+.*, libstdc\+\+ \d+/);
  });
});

describe("a policy's key", () => {
  const GCC = { __VERSION__: '"12.2.0"', __GLIBCXX__: '20220819', _GLIBCXX_RELEASE: '12', __GLIBC__: '2', linux: '1' };
  const keyOf = (macros, code = '', arch = 'x64') =>
    keyOfHost(hostOf(new Map(Object.entries({ ...GCC, ...macros }).filter(([, value]) => value)), [], arch), code);

  it('says nothing of an ordinary host', () => {
    expect(keyOf({}, 'std::uniform_int_distribution<int> draw;')).toEqual([]);
    expect(keyOf({ __VERSION__: '"8.5.0"', _GLIBCXX_RELEASE: '8' }, 'int table[16];')).toEqual([]);
  });

  it('names any other', () => {
    expect(keyOf({}, '', 'arm64')).toEqual(['GCC 12.2.0, libstdc++ 12, arm64']);
    expect(keyOf({ __clang__: '1', __VERSION__: '"Clang 14.0.6"' })).toEqual(['Clang 14.0.6, libstdc++ 12, x64']);
    expect(keyOf({ __GLIBCXX__: '', _LIBCPP_VERSION: '14000' })).toEqual(['GCC 12.2.0, libc++ 14000, x64']);
    expect(keyOf({ __GLIBC__: '' })).toEqual([expect.stringContaining('not the GNU C library')]);
  });

  it("names an old library if the policy draws from the library's distributions", () => {
    const old = { __VERSION__: '"8.5.0"', _GLIBCXX_RELEASE: '8' };
    expect(keyOf(old, 'std::uniform_int_distribution<int> draw;')).toEqual(['GCC 8.5.0, libstdc++ 8, x64']);
  });
});
