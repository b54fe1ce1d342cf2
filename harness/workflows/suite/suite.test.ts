import { existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { describeTrace } from '../../trace/describe.ts';
import { requireRecorder } from '../../trace/recorder/testing/programs.ts';
import { expectedOf } from './check.ts';
import { loadRecipes, OPEN_SUITE } from './recipes.ts';
import { recordSuite, SUITE_INSTRUCTIONS } from './suite.ts';

/** Every fourth instruction loads a line that is new: 250 MPKI under any policy. */
const STREAM = {
  files: ['stream.s'],
  prepare: ['gcc -nostdlib -static stream.s -o stream'],
  command: ['./stream'],
  skip: 1,
  mpki: { '20k': { lru: 250, belady: 250 } },
};
const SOURCE =
  '.globl _start\n.lcomm data, 1 << 24\n_start: lea data, %rsi\n1: mov (%rsi), %rax; add $64, %rsi; nop; jmp 1b\n';

function suiteOf(recipes) {
  const files = Object.entries(recipes).map(([name, recipe]) => [`${name}.json`, JSON.stringify(recipe)]);
  const folders = {
    recipes: scratchFolder({ 'stream.s': SOURCE, ...Object.fromEntries(files) }),
    folder: scratchFolder(),
  };
  return { ...folders, instructions: 20_000, container: 'gzip', jobs: 1 };
}

describe('the open suite', () => {
  it('has recipes that say what to expect of a short trace and of the default', async () => {
    const recipes = await loadRecipes(OPEN_SUITE);
    expect(recipes.length).toBeGreaterThanOrEqual(16);
    for (const recipe of recipes) {
      const { lru, belady } = expectedOf(recipe, SUITE_INSTRUCTIONS);
      expect([expectedOf(recipe, 4e6).window, lru >= 1, belady <= 0.9 * lru], recipe.name).toEqual([4e6, true, true]);
    }
  });

  it('records lua, with the MPKI that is expected of it', async (context) => {
    requireRecorder(context);
    requireOrSkip(context, existsSync('/usr/bin/lua5.4') && existsSync('/usr/bin/zstd'), 'lua5.4 and zstd');
    const folder = scratchFolder();
    const { code, stdout } = await cachecup(['suite', folder, '--only', 'lua', '--instructions', '4M']);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/lua +recorded +4,000,000 .* passed on the first 4 M/)]);
    expect(readdirSync(folder).sort()).toEqual(['lua.json', 'lua.trace.zst']);
    const note = JSON.parse(readFileSync(join(folder, 'lua.json'), 'utf8'));
    expect(note).toMatchObject({
      command: ['lua5.4', 'heap.lua'],
      packages: { 'lua5.4': expect.stringMatching(/^5\.4/) },
    });
  });
});

it('records again only what is missing, damaged, too short or made otherwise', async (context) => {
  requireRecorder(context);
  const options = suiteOf({ stream: STREAM });
  const trace = join(options.folder, 'stream.trace.gz');
  const stateAfter = async (changes = {}) => (await recordSuite({ ...options, ...changes })).workloads[0].state;

  const [first] = (await recordSuite(options)).workloads;
  expect(first).toMatchObject({ state: 'recorded', path: trace, isAsExpected: true });
  expect(first.note.measured.lru).toBeCloseTo(250, -1);
  const { mtimeMs } = statSync(trace);
  expect([await stateAfter({ container: undefined }), await stateAfter({ instructions: 5000 })]).toEqual([
    'kept',
    'kept',
  ]);
  expect(statSync(trace).mtimeMs).toBe(mtimeMs);

  truncateSync(trace, 100);
  writeFileSync(join(options.folder, '.stream.trace.gz.killed.tmp'), '');
  expect(await stateAfter({ instructions: 5000 })).toBe('recorded');
  expect(await stateAfter({ instructions: 6000 })).toBe('recorded');
  expect((await describeTrace(trace)).instructions).toBe(6000);
  writeFileSync(join(options.recipes, 'stream.s'), SOURCE.replace('nop', 'nop; nop'));
  expect(await stateAfter({ instructions: 6000 })).toBe('recorded');
  expect(await stateAfter({ instructions: 6000, container: 'xz' })).toBe('recorded');
  expect(readdirSync(options.folder).sort()).toEqual(['stream.json', 'stream.trace.xz']);
});

it('reports each workload that fails or is not as expected, and finishes the others', async (context) => {
  requireRecorder(context);
  const { folder, recipes } = suiteOf({
    broken: { ...STREAM, prepare: ['echo no luck >&2; false'] },
    odd: { ...STREAM, mpki: { '20k': { lru: 150, belady: 150 }, '1M': { lru: 250, belady: 250 } } },
    short: { ...STREAM, prepare: [...STREAM.prepare, 'sed -i s/jmp.1b/ud2/ stream.s', ...STREAM.prepare] },
  });
  const { code, stderr } = await cachecup([
    'suite',
    folder,
    '--recipes',
    recipes,
    '--instructions',
    '30k',
    '--container',
    'gzip',
  ]);
  expect(code).toBe(1);
  expect(stderr).toMatch(/broken failed: could not make its input.*no luck/);
  expect(stderr).toMatch(/odd\.trace\.gz: its MPKI is more than 25% from/);
  expect(stderr).toMatch(/short failed: \.\/stream crashed/);
  expect(readdirSync(folder).filter((name) => name.includes('.trace'))).toEqual(['odd.trace.gz']);
});

describe('before anything is recorded', () => {
  it('names the packages that are missing', async (context) => {
    requireRecorder(context);
    const lacking = (...names) => ({
      ...STREAM,
      packages: Object.fromEntries(names.map((name) => [name, `/no/${name}`])),
    });
    const options = suiteOf({ a: lacking('one', 'two'), b: STREAM, c: lacking('two', 'three') });
    await expect(recordSuite(options)).rejects.toThrow(/missing for a, c.*\n.*install .* one two three\n.*--only b$/);
    expect(readdirSync(options.folder)).toEqual([]);
  });

  it.for(['stream.trace.gz', 'stream.json'])("refuses to overwrite a user's own %s", async (name) => {
    const options = { ...suiteOf({ stream: STREAM }), folder: scratchFolder({ [name]: '{}' }) };
    await expect(recordSuite(options)).rejects.toThrow(`${name}: the suite would overwrite this`);
  });

  it.for([
    [{ stream: STREAM }, ['strem'], /no workload "strem".*"stream"/],
    [{ stream: { ...STREAM, skip: 'far' } }, undefined, /stream\.json: skip: "far"/],
    [{ stream: { ...STREAM, files: ['absent.s'] } }, undefined, /stream\.json: cannot read "absent\.s"/],
    [{ stream: { skip: 0 } }, undefined, /stream\.json.*command/],
    [{}, undefined, /holds no recipes/],
  ])('refuses bad recipes or names: %#', async ([recipes, only, message]) => {
    await expect(recordSuite({ ...suiteOf(recipes), only })).rejects.toThrow(message);
  });
});
