import { expect, test } from 'vitest';
import { loadExperiment, run, runBatch, screen, TO_THE_END } from '../index.ts';
import { SMALL_FILE } from '../machines/champsim/testing/machines.ts';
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

test("on ChampSim's machine, gives what its stand-in does when it is told no count", async () => {
  const study = new Study({}, { ...LONG, 'small.json': JSON.stringify(SMALL_FILE) });
  const options = { ...optionsFor(study), config: study.path('small.json'), instructions: TO_THE_END };
  const [{ instructions, cycles, wraps }] = (await run(options)).cores;
  const { stdout } = await study.cachecup('champsim', '--config', 'small.json', '-w', 500, 'traces/b.trace');
  expect(stdout).toContain(`instructions: ${instructions} cycles: ${cycles}\n`);
  expect([instructions > 4500, wraps]).toEqual([true, 0]);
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
