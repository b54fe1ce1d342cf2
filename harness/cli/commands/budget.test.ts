import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { which } from 'zx';
import { packagePath } from '../../base/paths.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { encodeRecords } from '../../testing/records.ts';
import { requireOrSkip } from '../../testing/requirements.ts';

const json = async (words, options) => {
  const { code, stdout } = await cachecup([...words, '--json'], options);
  return { code, ...JSON.parse(stdout) };
};

describe('budget', () => {
  it('prints the ledger for each of configs 1 to 4', async () => {
    const { code, stdout } = await cachecup(['budget', 'fifo']);
    expect(code).toBe(0);
    expect(stdout.match(/^fifo on config\d: verified/gm)).toHaveLength(4);
    expect(stdout).toMatch(/2,048 +4 +8,192 +3\.1%\ntotal +8,192 +3\.1%\nleft +253,952 +96\.9%/);
    expect(stdout).toMatch(/verdict: verified\n$/);
  });

  it("gives one config's figures as JSON, whatever the policy prints", async () => {
    const file = policyFile({ module: "console.log('loading');", build: "console.info('building');" });
    expect(await json(['budget', file, '-c', 'config1'])).toEqual({
      code: 0,
      policy: 'mine',
      config: 'config1',
      verdict: 'verified',
      bits: 8192,
      budgetBits: 262_144,
      fits: true,
      needs: [],
      findings: [],
      tables: [{ name: 'next', entries: 2048, bits: 4, totalBits: 8192 }],
    });
  });

  it('exits 1 for a policy that does not pass', async () => {
    const belady = await json(['budget', 'belady', '-c', 'config1']);
    expect(belady).toMatchObject({ code: 1, verdict: 'over budget', bits: null, fits: false });
  });

  it("finds on the user's trace what only that trace brings out", async () => {
    const loads = Array.from({ length: 3000 }, (_, index) => ({ pc: 0x123450, loads: [0x10_0000 + 64 * index] }));
    const cwd = scratchFolder({ 'own.trace': encodeRecords(loads) });
    const victim = 'if (access.pcLow === 0x123450) return last++ % ways';
    const words = ['budget', policyFile({ build: 'let last = 0;', victim }), '-c', 'config1'];
    expect(await json(words)).toMatchObject({ code: 0, verdict: 'verified' });
    expect(await json([...words, '--trace', 'own.trace'], { cwd })).toMatchObject({
      code: 1,
      verdict: 'breaks the rules',
      findings: [expect.stringMatching(/of own\.trace \(load, .*pc 0x123450/)],
    });
  });

  it.each([
    [['lru', '--trace', 'gone.xz'], 'gone.xz'],
    [['lru', '--write-manifest'], 'for C++ entries'],
  ])('refuses %j', async (words, message) => {
    expect(await cachecup(['budget', ...words])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

it('policies lists the built-ins for a config', async () => {
  const { stdout } = await cachecup(['policies', '-c', 'config3', '--json']);
  const listed = Object.fromEntries(JSON.parse(stdout).map((policy) => [policy.name, policy]));
  expect(listed.lru).toMatchObject({ bits: 524_288, fits: true, verdict: 'verified', needs: [], origin: 'paper' });
  expect(listed.belady).toMatchObject({ bits: null, fits: false, needs: ['future knowledge'] });
});

describe('new', () => {
  it('writes a policy that passes', async () => {
    const cwd = scratchFolder();
    expect(await cachecup(['new', 'ideas/first try'], { cwd })).toMatchObject({
      code: 0,
      stdout: 'ideas/first try.ts\n',
    });
    const budget = await json(['budget', 'ideas/first try.ts:insertion=1', '-c', 'config1'], { cwd });
    expect(budget).toMatchObject({ code: 0, policy: 'first try:insertion=1', verdict: 'verified' });
  });

  it('writes a C++ entry that is verified with no manifest, and its header once', async (context) => {
    requireOrSkip(context, Boolean(which.sync('c++', { nothrow: true })), 'a C++ compiler');
    const cwd = scratchFolder();
    expect((await cachecup(['new', 'mine', '--cpp'], { cwd })).stdout).toBe('mine.cc\ncachecup_ledger.h\n');
    expect((await cachecup(['new', 'next', '--cpp'], { cwd })).stdout).toBe('next.cc\n');
    expect(await json(['budget', 'mine.cc', '-c', 'config1'], { cwd })).toMatchObject({
      code: 0,
      verdict: 'verified',
      tables: [{ name: 'prediction', entries: 32_768, bits: 2 }],
    });
  });

  it.each([
    [['mine'], 'mine.ts already exists'],
    [['mine', '--cpp'], 'mine.manifest.json already exists'],
    [['other.ts', '--cpp'], 'no name for a C++ file'],
    [["it's"], 'cannot name a policy'],
  ])('refuses %j, and changes nothing', async (words, message) => {
    const cwd = scratchFolder({ 'mine.ts': 'work', 'mine.manifest.json': 'work' });
    expect(await cachecup(['new', ...words], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readFileSync(join(cwd, 'mine.ts'), 'utf8')).toBe('work');
    expect(existsSync(join(cwd, 'mine.cc'))).toBe(false);
  });
});

it("the manual's examples pass", async () => {
  const manual = readFileSync(packagePath('docs/writing-policies.md'), 'utf8');
  const examples = [...manual.matchAll(/```ts\n(import .*?)```/gs)].map(([, source]) => source);
  expect(examples.length).toBeGreaterThan(1);
  for (const source of examples) {
    const budget = await json(['budget', 'example.ts', '-c', 'config1'], {
      cwd: scratchFolder({ 'example.ts': source }),
    });
    expect(budget).toMatchObject({ code: 0, verdict: 'verified' });
  }
});
