import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { findBuiltIn } from '../../loaders/built-in/registry.ts';
import { requireCompiler } from '../../loaders/cpp/testing/entries.ts';
import { resolvePolicy } from '../../loaders/resolve.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';

// An experiment, its store and its result folder, as release 0.1.0 wrote them in this folder. Never remake them.
const FIXTURE = fileURLToPath(new URL('fixtures/first-release', import.meta.url));
const WRITTEN_IN = '/srv/study';
const CSVS = ['runs.csv', 'speedup.csv', 'weighted-speedup.csv', 'summary.csv'];
const ALL_STORED = '12 runs: 12 stored, 0 to run';

function restoredStudy(context) {
  requireCompiler(context);
  // The entry's stored runs were built for x86-64.
  if (process.arch !== 'x64') context.skip('needs an x86-64 host');
  const cwd = scratchFolder();
  cpSync(FIXTURE, cwd, { recursive: true });
  symlinkSync(packagePath('traces'), join(cwd, 'traces'));
  const manifest = join(cwd, 'out/manifest.json');
  writeFileSync(manifest, readFileSync(manifest, 'utf8').replaceAll(WRITTEN_IN, cwd));
  return { cwd, env: { CACHECUP_CACHE: join(cwd, 'cache') } };
}

/** Later releases may add columns, after the first release's. */
function expectSameTables(folder) {
  for (const name of CSVS) {
    const [then, now] = [join(FIXTURE, 'out'), folder].map((at) => readFileSync(join(at, name), 'utf8').split('\n'));
    const width = then[0].split(',').length;
    expect(now.map((line) => line.split(',').slice(0, width).join())).toEqual(then);
  }
}

test.for(['study.json', 'out/manifest.json'])("the first release's %s reuses every run", async (file, context) => {
  const study = restoredStudy(context);
  expect((await cachecup(['batch', file, '--dry-run'], study)).stdout).toContain(ALL_STORED);
  const { code, stderr } = await cachecup(['batch', file, '--out', 'again'], study);
  expect(code, stderr).toBe(0);
  expect(stderr).not.toContain('has changed');
  // Those runs have no counts of what became of their lines.
  expect(readFileSync(join(study.cwd, 'again/runs.csv'), 'utf8').split('\n')[1]).toMatch(/verified,{9}/);
  expectSameTables(join(study.cwd, 'again'));
});

test('its stored runs are what simulating gives now', async (context) => {
  const study = restoredStudy(context);
  const { code, stderr } = await cachecup(['batch', 'study.json', '--no-cache', '--out', 'again'], study);
  expect(code, stderr).toBe(0);
  expectSameTables(join(study.cwd, 'again'));
});

test('a comment in every file of the package orphans no run', (context) => {
  const study = restoredStudy(context);
  const copy = scratchFolder();
  for (const name of ['package.json', 'dist', 'configs', 'include']) {
    cpSync(packagePath(name), join(copy, name), { recursive: true });
  }
  symlinkSync(packagePath('node_modules'), join(copy, 'node_modules'));
  for (const file of globSync(['dist/**/*.js', 'include/**/*.{h,cc}'], { cwd: copy, absolute: true })) {
    appendFileSync(file, '\n// A later release.\n');
  }
  const words = [join(copy, 'dist/harness/cli/main.js'), 'batch', 'study.json', '--dry-run'];
  const options = { cwd: study.cwd, env: { ...process.env, ...study.env }, encoding: 'utf8' };
  expect(execFileSync(process.execPath, words, options)).toContain(ALL_STORED);
});

test('each built-in that is still at version 1 keeps its key', async () => {
  const digests = JSON.parse(readFileSync(join(FIXTURE, 'built-in-digests.json'), 'utf8'));
  for (const [name, digest] of Object.entries(digests)) {
    const { version = 1 } = (await findBuiltIn(name)).definition;
    expect((await resolvePolicy(name)).digest === digest, name).toBe(version === 1);
  }
});
