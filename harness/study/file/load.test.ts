import { relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../base/errors.ts';
import { previewBatch } from '../../workflows/batch/batch.ts';
import { Study, smallTrace } from '../testing/study.ts';
import { loadExperiment } from './load.ts';

async function load(experiment, files = {}) {
  const study = new Study(experiment, files);
  const warnings = [];
  const loaded = await loadExperiment(study.file, (warning) => warnings.push(warning));
  // Paths relative to the folder are easier to compare.
  const json = JSON.stringify(loaded, (_, value) =>
    typeof value === 'string' && value.startsWith(study.folder) ? relative(study.folder, value) : value,
  );
  return { ...JSON.parse(json.replaceAll(`${study.folder}/`, '')), warnings };
}

const [a, b] = ['traces/a.trace', 'traces/b.trace'];
const duo = { configs: ['duo.json'] };

test('reads counts, times and single values', async () => {
  const experiment = await load({
    configs: 'config2',
    traces: 'traces/b*',
    warmup: '200M',
    instructions: 1e9,
    timeout: '2h',
  });
  expect(experiment).toMatchObject({ traces: [b], warmup: 2e8, instructions: 1e9, timeoutSeconds: 7200 });
  expect(experiment.configs.map(({ name }) => name)).toEqual(['config2']);
});

test('expands a sweep', async () => {
  const policy = `export default { name: 'fixed', params: { way: 0 }, build: ({ params }) => ({ victim: () => params.way, update() {} }) };`;
  const { policies } = await load({ policies: ['./fixed.js:way=1..3'] }, { 'fixed.js': policy });
  expect(policies.map(({ label }) => label)).toEqual(['fixed:way=1', 'fixed:way=2', 'fixed:way=3']);
});

test('finds the traces of weights and training pairs by name', async () => {
  const experiment = await load(
    { weights: { program: { a: 0.25, 'b.trace': 0.75 } }, training: { a: 'train/a.trace' } },
    { 'train/a.trace': smallTrace(3) },
  );
  expect(experiment.weights).toEqual({ program: { [a]: 0.25, [b]: 0.75 } });
  expect(experiment.training).toEqual({ [a]: 'train/a.trace' });
});

describe('mixes', () => {
  test.each([
    ['spaces', 'a  b\nb a'],
    ['tabs, CRLF and a BOM', '\ufeffa\tb\r\nb\ta\r\n'],
    ['commas and empty cells', 'sep=,\na, b,\n,,\nb;a\n'],
    ['comments and blank lines', '# two mixes\n\na b # first\n  // next\nb a\n\n'],
    ['quotes', `"a" 'b'\n"b","a"`],
    ['file names and paths', 'a.trace traces/b.trace\n./traces/b.trace ../traces/a.trace'],
    ['UTF-16', Buffer.from('\ufeffa b\r\nb a\r\n', 'utf16le')],
  ])('are read from a list with %s', async (_, text) => {
    const { mixes } = await load({ ...duo, mixes: 'lists/mixes.txt' }, { 'lists/mixes.txt': text });
    expect(mixes).toEqual([
      [a, b],
      [b, a],
    ]);
  });

  test('may name a trace that has a space, in quotes or between commas', async () => {
    const files = { 'mixes.txt': '"my é" a\nb,my e\u0301', 'traces/my é.trace': smallTrace(3) };
    expect((await load({ ...duo, mixes: 'mixes.txt' }, files)).mixes).toEqual([
      ['traces/my é.trace', a],
      [b, 'traces/my é.trace'],
    ]);
  });

  test.for([{ traces: 'my.tlist' }, { mixes: 'my.tlist' }])("come from Pythia's list in %j", async (keys) => {
    const files = { 'my.tlist': `NAME=a\nTRACE=${a}\nKNOBS=\n\nNAME=ba\nTRACE=${b} ${a}\nKNOBS=\n` };
    expect(await load({ ...duo, ...keys }, files)).toMatchObject({ traces: [a, b], mixes: [[b, a]], warnings: [] });
  });

  test('stand in for "traces" when that is left out', async () => {
    expect((await load({ ...duo, traces: undefined, mixes: [[b, a]] })).traces).toEqual([b, a]);
  });

  test('are warned of when one repeats, or when the traces make too few', async () => {
    expect((await load({ ...duo, mixes: Array(2).fill(['a', 'b']) })).warnings.join()).toMatch(/mix 2 repeats/);
    expect((await load({ ...duo, mixes: { random: 9 } })).warnings.join()).toMatch(/asks for 9 mixes of 2.*only 3/);
  });
});

test.each([
  ['a misspelt key', { polices: [] }, /polices.*Did you mean "policies"/s],
  ['a newer version', { version: 2 }, /version/],
  ['a misspelt policy', { policies: ['srip'] }, /Did you mean "srrip"/],
  ['a count that is no number', { warmup: 'lots' }, /study\.json: warmup: "lots"/],
  ['a timeout that is no time', { timeout: 'soon' }, /study\.json: timeout: "soon"/],
  ['a misspelt trace in a mix', { ...duo, mixes: [['a', 'b.trase']] }, /mix 1: "b.trase".*Did you mean "b.trace"/],
  ['a short line in a mix list', { ...duo, mixes: 'short.txt' }, /short\.txt, line 2: a mix needs 2 traces.* has 1/],
  ['a list with no mixes', { ...duo, mixes: 'none.txt' }, /none\.txt has no mixes/],
  ['a name of two traces', { ...duo, traces: ['traces', 'more'], mixes: [['a', 'b']] }, /"a" could be .* or /],
  ['a multi-core config with no mixes', duo, /duo has nothing to run.*"mixes" of 2 traces/],
  ['two configs of one name', { configs: ['solo.json', 'other/solo.json'] }, /Two of the configs are called "solo"/],
  ['a program with the name of a trace', { weights: { a: { b: 1 } } }, /program "a"/],
  ['an empty trace', { traces: ['traces', 'empty.trace'] }, /empty\.trace.*empty/],
  ['too many runs', { ...duo, mixes: { random: '1B' } }, /at least 1,000,000,000 runs, and the limit is 250,000/],
])('refuses %s before any run', async (_, experiment, message) => {
  const study = new Study(experiment, {
    'short.txt': 'a b\na',
    'none.txt': '# later\n',
    'more/a.trace': smallTrace(3),
    'other/solo.json': '{ "extends": "config2" }',
    'empty.trace': '',
  });
  const error = await loadExperiment(study.file)
    .then(previewBatch)
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
