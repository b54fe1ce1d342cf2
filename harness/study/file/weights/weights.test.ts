import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { previewBatch } from '../../../workflows/batch/batch.ts';
import { Study, smallTrace } from '../../testing/study.ts';
import { loadExperiment } from '../load.ts';

const NAMES = ['605.mcf_s-665B', '605.mcf_s-472B', 'lbm_94B'];
const TRACES = Object.fromEntries(NAMES.map((name, seed) => [`spec/${name}.trace`, smallTrace(seed)]));
const MCF = { '605.mcf_s': { '605.mcf_s-665B': 0.6, '605.mcf_s-472B': 0.25 } };
const pair = (simpoints, weights, folder = 'w/605.mcf_s') => ({
  [`${folder}/simpoints.out`]: simpoints,
  [`${folder}/weights.out`]: weights,
});

async function load(files, weights = 'w') {
  const study = new Study({ traces: 'spec', policies: [], weights }, { ...TRACES, ...files });
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const experiment = await loadExperiment(study.file, onWarning);
  await previewBatch(experiment, { reporter: { onWarning } });
  const byName = (slices) => Object.fromEntries(Object.entries(slices).map(([at, w]) => [basename(at, '.trace'), w]));
  return { weights: Object.fromEntries(Object.entries(experiment.weights).map(([p, s]) => [p, byName(s)])), warnings };
}

test.for([
  ['one column, paired by line', pair('472\n9\n665\n', '0.25\n0.15\n0.6\n')],
  ['two columns, paired by cluster', pair('472 0\r\n9 1\r\n665 3\r\n', '6e-1 3\n0.25 0\n0.15 1\n')],
  ['decimal commas', pair('472\n665', '0,25\n0,6')],
  ['a program with no traces', { ...pair('472\n665', '.25\n.6'), ...pair('1', 'broken', 'w/602.gcc_s') }],
  [
    'files named after the program',
    { 'w/605.mcf_s.simpoints': '472 0\n665 1', 'w/605.mcf_s.weights': '0.25 0\n0.6 1' },
  ],
  ["one program's folder", pair('472\n665', '0.25\n0.6'), 'w/605.mcf_s'],
  ['one of its files', pair('472\n665', '0.25\n0.6'), 'w/605.mcf_s/weights.out'],
  ['a table', { w: 'trace,weight\n605.mcf_s-665B,0.6\n602.gcc_s-1B,1\n605.mcf_s-472B.trace,25%\n' }],
  ['a table with programs', { w: '605.mcf_s;605.mcf_s-665B;0,6\n605.mcf_s;spec/605.mcf_s-472B;0,25' }],
])('reads weights from %s', async ([, files, path]) => {
  expect(await load(files, path)).toEqual({ weights: MCF, warnings: [] });
});

test("matches a name that lacks SPEC's number", async () => {
  expect((await load(pair('94', '1', 'w/470.lbm'))).weights).toEqual({ lbm: { lbm_94B: 1 } });
});

test('warns by name of a SimPoint with no weight, and of weights that cover little', async () => {
  const expected = [
    expect.stringMatching(/^No weight is given for 605.mcf_s-472B\..* enters the mean more than once/),
    expect.stringContaining('cover only 30% of it'),
  ];
  expect((await load({}, { mcf: { '605.mcf_s-665B': 0.3 } })).warnings).toEqual(expected);
  expect((await load(pair('665\n1', '0.3\n0.7'))).warnings).toEqual(expected);
  expect((await load({}, { lbm: { lbm_94B: 1 } })).warnings.join()).toContain('605.mcf_s-472B, 605.mcf_s-665B');
});

test.for([
  [pair('472\n665', '1'), /2 SimPoints and .* 1 weights.*do not pair up/],
  [pair('472 0\n665 1', '0.5 0\n0.5 2'), /do not pair up/],
  [pair('472 0\n665 0', '0.5 0\n0.5 0'), /simpoints\.out, line 2/],
  [pair('0.5\n0.5', '472\n665'), /line 1: "0.5" is not the number of a new interval/],
  [pair('472\n665', '0.5\n-0.5'), /weights\.out, line 2: "-0.5" is not a weight/],
  [{ 'w/605.mcf_s/simpoints.out': '472' }, /weights\.out: cannot read/],
  [pair('1', '1', 'w/602.gcc_s'), /no weight for any of the traces/],
  [{ 'w/notes.md': '' }, /has no simpoints\.out/],
  [{ w: 'lbm_94B half' }, /line 1: "half" is not a weight/],
  [{ w: 'lbm_94B 1\nlbm_94B 2' }, /line 2: .* has a weight already/],
  [{}, /no such file/],
])('refuses %j', async ([files, message]) => {
  await expect(load(files)).rejects.toThrow(message);
});
