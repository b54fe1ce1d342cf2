import { appendFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { kitConfig } from '../machines/crc2/config/kit-configs.ts';
import { scratchFolder } from '../testing/cli.ts';
import { builtInDigest } from './built-in/digest.ts';
import { findBuiltIn } from './built-in/registry.ts';
import { digestCompiled } from './digest.ts';
import { loadPolicy } from './load.ts';
import { resolvePolicy } from './resolve.ts';
import { policyFile, policySource } from './testing/scripts.ts';

const RUN = { config: kitConfig('config1'), seed: 0 };
const inputError = (message) => ({ name: 'InputError', message: expect.stringMatching(message) });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

describe('a name', () => {
  it.each([
    ['srip', /no policy "srip"\. Did you mean "srrip"/],
    ['mine', /Did you mean the file "mine.ts"/],
    ['gone.ts', /no policy file .*gone\.ts/],
    ['lru:depth=2', /no parameter "depth"\. It takes none/],
    ['lru:depth=1..8', /is a sweep.*experiment/],
  ])('%s is refused', async (spec, message) => {
    await expect(resolvePolicy(spec, scratchFolder({ 'mine.ts': '' }))).rejects.toMatchObject(inputError(message));
  });
});

describe('parameters', () => {
  const file = policyFile({
    definition: `params: { depth: 1, rate: 0.5, fast: false, mode: 'a' },
      allowed: { depth: { min: 1, max: 4000 }, mode: ['a', 'b'] },`,
  });

  it('take the types of their defaults, and show in the label', async () => {
    expect(await resolvePolicy(`${file}:depth=2k,rate=.25,fast=yes,mode=b`)).toMatchObject({
      label: 'mine:depth=2000,rate=0.25,fast=true,mode=b',
      params: { depth: 2000, rate: 0.25, fast: true, mode: 'b' },
    });
  });

  it.each([
    ['dept=1', /Did you mean "depth"/],
    ['toString=1', /no parameter "toString"/],
    ['depth=0', /a whole number from 1 to 4000/],
    ['depth=1.5', /a whole number/],
    ['rate=much', /must be a number/],
    ['fast=2', /true or false/],
    ['mode=c', /one of a, b/],
  ])('refuse %s', async (setting, message) => {
    await expect(resolvePolicy(`${file}:${setting}`)).rejects.toMatchObject(inputError(message));
  });

  it('change the digest by their values, not by their order', async () => {
    const digest = async (settings) => (await resolvePolicy(`${file}:${settings}`)).digest;
    expect(await digest('depth=2,fast=1')).toBe(await digest('fast=true,depth=2'));
    expect(await digest('depth=2')).not.toBe(await digest('depth=3'));
  });
});

describe('a script', () => {
  const common =
    "const { definePolicy } = require('cachecup/policy'); module.exports = definePolicy({ name: 'mine', build() {} });";

  it.each([
    ['mine.mts', policySource({ module: 'enum Mode { A } const mode: Mode = Mode.A;' })],
    ['mine.js', policySource({})],
    ['mine.mjs', policySource({})],
    ['mine.cjs', common],
    ['a "b":c/it\'s é.TS', policySource({})],
    ['windows.ts', Buffer.from(`\uFEFF${policySource({}).replaceAll('\n', '\r\n')}`, 'utf16le')],
  ])('loads from %s', async (name, content) => {
    const ref = await resolvePolicy(name, scratchFolder({ [name]: content, 'tsconfig.json': 'broken' }));
    expect((await loadPolicy(ref, RUN)).definition.name).toBe('mine');
  });

  it.each([
    ['let a;\nlet b = (;', /mine\.ts:2:10: Unexpected ";"/],
    ['\n\nmissing();', /mine\.ts:3: missing is not defined/],
    ["import './gone.ts';", /mine\.ts:1:8: Could not resolve "\.\/gone\.ts"/],
    ["import { simulate } from 'cachecup'; simulate();", /No matching export .* "simulate"/],
    ["import 'cachecup/part';", /Did you mean "cachecup\/parts"/],
    ['// a\0', /mine\.ts:\n {2}\S*mine\.ts: this policy is not UTF-8/],
    ['', /exports no policy/],
    ['export default { build() {} };', /has no name/],
    ["export default { name: 'a', build() {}, params: { list: [] } };", /"list" must be a number/],
    ["export default { name: 'a', build() {}, needs: ['branch histry'] };", /Did you mean "branch history"/],
    ['for (;;);', /endless loop/],
  ])('is refused for %j', async (source, message) => {
    if (source.startsWith('for')) vi.stubEnv('CACHECUP_AUDIT_TIMEOUT', '0.1');
    const folder = scratchFolder({ 'mine.ts': source });
    await expect(resolvePolicy('mine.ts', folder)).rejects.toMatchObject(inputError(message));
  });

  it('prints to stderr, and only when it is loaded for a run', async () => {
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    await loadPolicy(await resolvePolicy(policyFile({ module: "console.log('hello');" })), RUN);
    expect(stderr.mock.calls.map(([text]) => text)).toEqual(['hello\n']);
  });
});

describe('the digest', () => {
  const main = policySource({ module: "import { WAY } from './way.ts';", victim: 'return WAY' });
  const filesIn = (folder) => ({ [`${folder}/mine.ts`]: main, [`${folder}/way.ts`]: 'export const WAY = 1;' });

  it('is the same wherever the files lie', async () => {
    const folder = scratchFolder({ ...filesIn('a'), ...filesIn('b/c') });
    symlinkSync(join(folder, 'a/mine.ts'), join(folder, 'link.ts'));
    const refs = await Promise.all(['a/mine.ts', 'b/c/mine.ts', 'link.ts'].map((name) => resolvePolicy(name, folder)));
    expect(new Set(refs.map(({ digest }) => digest)).size).toBe(1);
  });

  it('covers imports, and loading fails once they have changed', async () => {
    const folder = scratchFolder(filesIn('a'));
    const before = await resolvePolicy('a/mine.ts', folder);
    appendFileSync(join(folder, 'a/way.ts'), 'globalThis.changed = true;');
    expect((await resolvePolicy('a/mine.ts', folder)).digest).not.toBe(before.digest);
    await expect(loadPolicy(before, RUN)).rejects.toThrow('has changed since');
  });

  it('of compiled code follows its imports', async () => {
    const files = { 'a/index.js': "import { a } from './a.js';", 'a/a.js': 'export * from "../part.js";' };
    const digestWith = (part) => digestCompiled(join(scratchFolder({ ...files, 'part.js': part }), 'a/index.js'));
    expect(digestWith('1')).toBe(digestWith('1'));
    expect(digestWith('1')).not.toBe(digestWith('2'));
  });

  it('of a built-in follows its name and its version', async () => {
    expect((await resolvePolicy('lru')).digest).not.toBe((await resolvePolicy('srrip')).digest);
    const lru = await findBuiltIn('lru');
    expect(builtInDigest({ ...lru, definition: { ...lru.definition, version: 2 } })).not.toBe(builtInDigest(lru));
  });
});
