// Each of the reference data's policies that the budget once misjudged.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { packagePath } from '../base/paths.ts';
import { requireCompiler } from '../loaders/cpp/testing/entries.ts';
import { cachecup, scratchFolder } from '../testing/cli.ts';
import { requireShared, sharedPath } from '../testing/requirements.ts';

beforeEach((context) => requireShared(context));

/** A folder with a copy of the file, and of its manifest if it has one. */
function folderWith(file) {
  const cwd = scratchFolder();
  const names = [file, file.replace(/\.\w+$/, '.manifest.json')];
  for (const name of names.filter((each) => existsSync(sharedPath('faults', each)))) {
    writeFileSync(join(cwd, name), readFileSync(sharedPath('faults', name)));
  }
  return cwd;
}

async function json(words, cwd) {
  const { code, stdout, stderr } = await cachecup([...words, '--json'], { cwd });
  return { code, stderr, ...JSON.parse(stdout) };
}

async function contest(file, config, cwd = folderWith(file), instructions = '10k') {
  copyFileSync(packagePath('traces/hashjoin.trace.xz'), join(cwd, 'hashjoin.trace.xz'));
  const lengths = ['--warmup', '10k', '--instructions', instructions, '--mixes', 1];
  const words = ['contest', file, '-c', config, '-t', 'hashjoin.trace.xz', ...lengths, '--out', 'out'];
  const { leaderboard, ...rest } = await json(words, cwd);
  return { ...rest, ...leaderboard.find(({ role }) => role === 'entry'), leaderboard };
}

const stateOf = (path) => JSON.parse(readFileSync(path, 'utf8')).state;

it("state that wakes only on real pcs is found on the contest's own traces", async () => {
  expect(await contest('real-pcs.ts', 'config1', undefined, '300k')).toMatchObject({
    code: 1,
    verdict: 'breaks the rules',
    score: null,
    findings: [expect.stringMatching(/hidden state.* of hashjoin/)],
  });
});

it('a policy that reads instruction counts on four cores is scored, and marked', async () => {
  const cwd = folderWith('starve.ts');
  const { leaderboard, ...entry } = await contest('starve.ts', 'config3', cwd);
  expect(entry).toMatchObject({ verdict: 'verified', score: expect.any(Number), marks: ['reads instruction counts'] });
  expect(leaderboard.find(({ role }) => role === 'baseline').marks).toEqual([]);
  expect(readFileSync(join(cwd, 'out/leaderboard.csv'), 'utf8')).toMatch(/,starve,.*,reads instruction counts$/m);
  expect(await json(['budget', 'starve.ts', '-c', 'config1'], cwd)).not.toHaveProperty('marks');
});

describe('in C++', () => {
  beforeEach((context) => requireCompiler(context));

  it('a history that fills slowly is drafted at its full size, and has no score at a smaller one', async () => {
    const cwd = folderWith('slow-history.cc');
    const { manifest, stderr } = await json(['budget', 'slow-history.cc', '-c', 'config1', '--write-manifest'], cwd);
    expect(stderr).toContain('"history" is a container that grew');
    expect(stateOf(manifest)).toMatchObject([{ symbol: 'history', entries: 20 * 1024 }]);
    writeFileSync(manifest, JSON.stringify({ state: [{ symbol: 'history', entries: 400, bits: 25 }] }));
    expect(await contest('slow-history.cc', 'config1', cwd)).toMatchObject({
      verdict: 'breaks the rules',
      score: null,
    });
  });

  it('tables in an array of random engines have no score', async () => {
    expect(await contest('c-engine.cc', 'config1')).toMatchObject({
      verdict: 'undeclared',
      score: null,
      findings: [expect.stringMatching(/"dice" changes.*free only up to 10 KiB/)],
    });
  });

  it('bits that no decision reads are not charged', async () => {
    const budget = await json(['budget', 'dead-bits.cc', '-c', 'config1'], folderWith('dead-bits.cc'));
    expect(budget).toMatchObject({ code: 0, verdict: 'declared', bits: 32 * 16 * 4 + 3 });
  });

  it('rows can differ by config', async () => {
    const cwd = folderWith('per-config.cc');
    const [solo, shared] = stateOf(join(cwd, 'per-config.manifest.json'));
    const state = [
      { ...solo, configs: [1, 2] },
      { ...shared, configs: [3, 4] },
    ];
    writeFileSync(join(cwd, 'per-config.manifest.json'), JSON.stringify({ state }));
    const { verdict, configs } = await json(['budget', 'per-config.cc'], cwd);
    expect([verdict, ...configs.map(({ bits }) => bits)]).toEqual(['declared', 163_840, 163_840, 655_360, 655_360]);
  });

  it('a table of sampled sets is drafted at its size', async () => {
    const words = ['budget', 'sparse-draft.cc', '-c', 'config1', '--write-manifest'];
    const { manifest } = await json(words, folderWith('sparse-draft.cc'));
    expect(stateOf(manifest)).toMatchObject([{ symbol: 'sig', entries: 32 * 16, bits: 14 }]);
  });

  it('an entry for 2048 sets passes on one core, and is told that it does not fit four', async () => {
    const cwd = folderWith('single-core.cc');
    await cachecup(['budget', 'single-core.cc', '--write-manifest'], { cwd });
    const { stdout } = await cachecup(['budget', 'single-core.cc'], { cwd });
    expect(stdout).toContain('It does not fit config3: "hand" is sized for the 2048 sets of one core');
    expect(stdout).toMatch(/verdict: too few sets on config3, config4; declared on config1, config2\n$/);
  });
});
