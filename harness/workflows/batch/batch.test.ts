import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { which } from 'zx';
import { figureFiles } from '../../report/figures/names.ts';
import { Study, smallTrace } from '../../study/testing/study.ts';
import type { Outcome } from '../../testing/cli.ts';
import { requireOrSkip, requireShared, sharedPath } from '../../testing/requirements.ts';

const rowsOf = (csv) => {
  const [header, ...lines] = csv
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
};

describe('a batch on a one-core and a two-core config', () => {
  const study = new Study({ configs: ['solo.json', 'duo.json'], mixes: [['a', 'b']], instructions: 4000 });
  let first: Outcome;
  beforeAll(async () => {
    first = await study.batch('--out', 'first');
  });

  test('runs LRU too, shares the alone runs, and prints a summary', () => {
    expect(first.stderr).toMatch(/^6 runs: 0 stored, 6 to run$/m);
    expect(first.stdout).toMatch(/^duo +srrip +\d\.\d{4} .*verified$/m);
    expect(first.code).toBe(0);
    expect(study.csvs('first').map((csv) => rowsOf(csv).length)).toEqual([8, 4, 2, 4]);
    expect(study.read('first', 'report.html')).toContain('srrip');
  });

  test('has the numbers that `run` gives', async () => {
    const flags = ['-c', 'duo.json', '-p', 'srrip', '--warmup', 500, '--instructions', 4000, '--json'];
    const { cores } = JSON.parse((await study.cachecup('run', ...flags, 'traces/a.trace', 'traces/b.trace')).stdout);
    const rows = rowsOf(study.read('first', 'runs.csv')).slice(-2);
    expect(rows.map((row) => [row.cycles, row.llc_load_hits, row.wraps].map(Number))).toEqual(
      cores.map((core) => [core.cycles, core.llc.load.hits, core.wraps]),
    );
  });

  test('draws each config, and counts what became of the lines', () => {
    expect(readdirSync(study.path('first/figures')).sort()).toEqual(figureFiles(['solo', 'duo']).sort());
    const [row] = rowsOf(study.read('first', 'runs.csv'));
    expect(row).toMatchObject({ llc_bypasses: '0', llc_occupancy_at_end: '1.000000' });
    expect(Number(row.llc_evictions)).toBeGreaterThan(Number(row.llc_dead_evictions));
    expect(Math.floor(Number(row.start_instruction) / 10)).toBe(50);
    expect(first.stderr).not.toContain('never filled');
  });

  test('warns once of each trace that wraps', () => {
    expect(first.stderr.match(/\w+(?= ended and started again)/g)).toEqual(['a', 'b']);
  });

  test('is remade from its manifest and the store, into results/<id>', async () => {
    const again = await study.cachecup('batch', 'first/manifest.json');
    expect(again.stderr).toMatch(/^6 runs: 6 stored, 0 to run$/m);
    expect(again.stderr).not.toMatch(/changed/);
    const out = `results/${readdirSync(study.path('results'))[0]}`;
    expect(study.csvs(out)).toEqual(study.csvs('first'));
    expect(study.read(out, 'manifest.json')).toBe(study.read('first', 'manifest.json'));
  });

  test('lists on a dry run what a changed trace leaves to run, and says that it changed', async () => {
    writeFileSync(study.path('traces/b.trace'), smallTrace(3));
    const { stdout, stderr } = await study.cachecup('batch', 'first/manifest.json', '--dry-run', '--out', 'dry');
    expect(stdout).toMatch(/^solo +srrip +a +verified +stored\nsolo +lru +b +verified +to run$/m);
    expect(stdout).toMatch(/^6 runs: 2 stored, 4 to run$/m);
    expect(stderr).toMatch(/b\.trace has changed since the manifest was written/);
    expect(existsSync(study.path('dry'))).toBe(false);
  });
});

test('--no-cache simulates again, and keeps both what was stored and what it ran', async () => {
  const study = new Study({ policies: [] });
  writeFileSync(study.path('a.json'), JSON.stringify({ ...JSON.parse(study.read('study.json')), traces: 'traces/a*' }));
  await study.cachecup('batch', 'a.json');
  expect((await study.batch('--no-cache')).stderr).toMatch(/0 stored, 2 to run/);
  expect((await study.batch('--dry-run')).stdout).toMatch(/2 stored, 0 to run/);
  expect((await study.batch('--dry-run', '--no-cache')).stdout).toMatch(/0 stored, 2 to run/);
});

/** The source of a policy that evicts way 0, after running this statement. */
const policyThat = (name, statement, bits = 1) => `export default {
  name: '${name}',
  build({ storage, ways }) {
    storage.table('unused', { entries: ${bits}, bits: 1 });
    return { victim(access) { ${statement}; return 0; }, update() {} };
  },
};`;

test('a failed run is listed and stops no other, and the next batch clears only our stale files', async () => {
  const files = { 'bad.js': policyThat('bad', 'return ways + 1'), 'out/notes.txt': 'mine' };
  const study = new Study({ policies: ['./bad.js', 'srrip'], traces: 'traces/a.trace' }, files);
  const { code, stderr } = await study.batch('--out', 'out');
  expect(code).toBe(1);
  expect(stderr).toMatch(/bad on solo with a failed: .*17/);
  expect(study.read('out', 'failures.csv')).toMatch(/^solo,bad,a,.*17/m);
  expect(rowsOf(study.read('out', 'summary.csv')).map((row) => row.geomean !== '')).toEqual([true, false, true]);

  writeFileSync(study.file, study.read('study.json').replace('"./bad.js",', ''));
  expect((await study.batch('--out', 'out')).code).toBe(0);
  expect(existsSync(study.path('out', 'failures.csv'))).toBe(false);
  expect(study.read('out', 'notes.txt')).toBe('mine');
});

test('a C++ entry that does not compile is named before any run, and fails alone', async (context) => {
  requireOrSkip(context, which.sync('g++', { nothrow: true }) !== null, 'g++');
  const study = new Study({ policies: './broken.cc', traces: 'traces/a.trace' }, { 'broken.cc': 'int x = nowhere;' });
  const { code, stderr } = await study.batch('--out', 'out');
  expect(code).toBe(1);
  expect(stderr).toMatch(/broken cannot run: .*nowhere.*0 stored, 1 to run/s);
  expect(study.read('out', 'failures.csv')).toMatch(/^solo,broken,a,.*nowhere/ms);
  expect(study.read('out', 'runs.csv')).toMatch(/^solo,lru,a,/m);
});

test('a run that takes too long fails with that cause', async () => {
  const study = new Study({ policies: [], traces: 'traces/a.trace', instructions: '100B', timeout: 0.3 });
  expect((await study.batch('--out', 'out')).code).toBe(1);
  expect(study.read('out', 'failures.csv')).toMatch(/^solo,lru,a,.*0\.3 s/m);
});

test('an over-budget policy is refused before any run, or is marked in every CSV', async () => {
  const files = { 'big.js': policyThat('big', '', 600_000) };
  const study = new Study(
    { configs: ['solo.json', 'duo.json'], policies: './big.js', traces: 'traces/a.trace', mixes: [['a', 'a']] },
    files,
  );
  expect(await study.batch('--out', 'out')).toMatchObject({ code: 1, stderr: expect.stringMatching(/over budget/) });
  expect(existsSync(study.path('out'))).toBe(false);
  const { stdout } = await study.batch('--out', 'out', '--allow-over-budget');
  for (const output of [stdout, ...study.csvs('out')]) expect(output).toMatch(/big.*over budget(,|$)/m);
});

test("a manifest.json of the user's is not overwritten", async () => {
  const study = new Study({});
  mkdirSync(study.path('out'));
  writeFileSync(study.path('out', 'manifest.json'), '{}');
  expect(await study.batch('--out', 'out')).toMatchObject({ code: 2, stderr: expect.stringMatching(/another folder/) });
  expect(study.read('out', 'manifest.json')).toBe('{}');
});

test("gives the kit's weighted speedups for LRU", async (context) => {
  requireShared(context);
  const mix = ['hashjoin', 'pagerank', 'search', 'stencil'].map((name) => sharedPath('traces', `${name}.trace.xz`));
  const study = new Study({
    configs: ['config3', 'config4'],
    policies: [],
    mixes: [mix],
    warmup: '1M',
    instructions: '1M',
  });
  await study.batch('--out', 'out');
  const expected = rowsOf(readFileSync(sharedPath('reference', 'weighted-speedup.csv'), 'utf8'));
  expect(rowsOf(study.read('out', 'weighted-speedup.csv'))).toMatchObject(
    expected.filter((row) => row.policy === 'lru'),
  );
});

test('warns of an LLC that never filled, and replaces only its own figures', async () => {
  const study = new Study({ configs: ['config1'], policies: [], traces: ['traces/a.trace'] });
  expect((await study.batch('--out', 'out')).stderr).toMatch(/On config1 the LLC never filled with a \(\d% full\)/);
  expect(study.read('out/report.html')).toContain('The LLC never filled with 1 workload');
  writeFileSync(study.path('out/figures/my-speedup.pdf'), '');
  writeFileSync(study.file, study.read('study.json').replace('config1', 'solo.json'));
  await study.batch('--out', 'out');
  expect(readdirSync(study.path('out/figures')).sort()).toEqual([...figureFiles(['solo']), 'my-speedup.pdf'].sort());
});
