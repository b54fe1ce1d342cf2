import { expect, test } from 'vitest';
import { loadExperiment, run, runBatch, screen, TO_THE_END } from '../index.ts';
import { Study, smallTrace } from '../study/testing/study.ts';

const LONG = { 'traces/b.trace': Buffer.concat([smallTrace(2), smallTrace(3)]) };

function optionsFor(study, name = 'b') {
  return { config: study.path('solo.json'), traces: [study.path(`traces/${name}.trace`)], warmup: 500 };
}

test('measures every instruction after warm-up once, as that count does, but with no wrap', async () => {
  const options = optionsFor(new Study({}, LONG));
  const [core] = (await run({ ...options, instructions: TO_THE_END, onWarning: expect.fail })).cores;
  const instructions = 6000 - core.start.instructions;
  const [counted] = (await run({ ...options, instructions })).cores;
  expect(counted.wraps).toBe(1);
  expect(core).toEqual({ ...counted, wraps: 0 });
});

test('gives each trace of a batch its own length, and its manifest says so', async () => {
  const study = new Study({ policies: [], instructions: 'all' }, LONG);
  const { runs } = await runBatch(await loadExperiment(study.file), { out: study.path('out') });
  expect(runs.map(({ instructions, wraps }) => [Math.round(instructions / 100), wraps])).toEqual([
    [25, 0],
    [55, 0],
  ]);
  expect(JSON.parse(study.read('out/manifest.json')).instructions).toBe('all');
  expect(study.read('out/report.html')).toContain('to the end of its trace');
});

test.for([undefined, { sets: 8, ways: 2, lineBytes: 64 }])('screens with the small cache %j', async (smallCache) => {
  const options = { ...optionsFor(new Study({}, LONG)), smallCache, policies: ['lru'] };
  const { rows } = await screen({ ...options, instructions: TO_THE_END, onWarning: expect.fail });
  const counted = await screen({ ...options, instructions: 5500 });
  expect(rows[0].demandMpki / counted.rows[0].demandMpki).toBeCloseTo(1, 2);
});

test.for([
  [['--warmup', '2k'], /a\.trace has 3,000 instructions.*warm-up of 2,000/],
  [['--warmup', '1M', '--timeout', '1h'], /a\.trace has 3,000 instructions/],
  [['-c', 'duo.json', 'traces/b.trace'], /"all" is for one core, and duo has 2/],
])('refuses %j', async ([words, message]) => {
  const outcome = await new Study({}).cachecup('run', '--instructions', 'all', ...words, 'traces/a.trace');
  expect(outcome).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});
