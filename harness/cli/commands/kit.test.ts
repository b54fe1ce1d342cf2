import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { requireCompiler, writeEntry, writeStreamingTrace } from '../../loaders/cpp/testing/entries.ts';
import { cachecup } from '../../testing/cli.ts';
import { referenceCases } from '../../testing/reference.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';

const withoutTimes = (log) => log.replace(/\d+ hr \d+ min \d+ sec/g, 'TIME');

it.for([
  ['heartbeats', 'long.json', 'long-lru-c5-stencil'],
  ['a wrap', 'short.json', 'short-srrip-c1-stress2'],
  ['low bandwidth', 'short.json', 'short-lru-c2-stress1-low_bandwidth'],
  ['CloudSuite', 'short.json', 'short-lru-c1-nutch'],
  ['four cores', 'corners.json', 'corners-lru-c4-yG'],
])("prints the kit's log with %s", async ([, file, id], context) => {
  requireShared(context);
  const { config, policy, warmup, instructions, flags, traces } = referenceCases(file).find((run) => run.id === id);
  const lengths = ['-warmup_instructions', warmup, '-simulation_instructions', instructions];
  const words = ['kit', `config${config}`, policy, ...lengths, ...flags, '-traces', ...traces];
  const { code, stdout } = await cachecup(words, { cwd: sharedPath() });
  expect(withoutTimes(stdout)).toBe(withoutTimes(readFileSync(sharedPath('reference/logs', `${id}.txt`), 'utf8')));
  expect(code).toBe(0);
});

describe('flags', () => {
  it('may have two dashes, an equals sign or a short name', async () => {
    const flags = ['--warmup_instructions=7', '-sim', '1k', '--low_bandwidth', '--traces', writeStreamingTrace()];
    const { stdout } = await cachecup(['kit', 'config1', 'lru', ...flags]);
    expect(stdout).toMatch(/Warmup Instructions: 7\nSimulation Instructions: 1000\n.*400 MT\/s/s);
  });

  it.for([
    [['-hide_hartbeat'], /no flag "-hide_hartbeat". Did you mean "hide_heartbeat"/],
    [['-warmup_instructions', 'many'], /-warmup_instructions: "many" is not a whole number/],
    [['a.trace'], /Name the traces after -traces/],
    [[], /1 core, but 0 traces/],
    [['-traces', 'missing.trace'], /missing.trace/],
  ])('refuses %j before printing anything', async ([flags, message]) => {
    const outcome = await cachecup(['kit', 'config1', 'lru', ...flags]);
    expect(outcome).toEqual({ code: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

describe("an entry's own lines", () => {
  const linesOf = async (...flags) => {
    const entry = writeEntry({
      globals: 'int updates;',
      init: 'cout.precision(2); puts("own init");',
      update: 'if (hit || ++updates == 1) cout << "own update" << endl;',
      heartbeat: 'puts("own heartbeat");',
      finish: 'cout << "own end"; cerr << "own aside";',
    });
    const lengths = ['-warmup_instructions', '1M', '-simulation_instructions', 10];
    const trace = writeStreamingTrace({ lines: 1 });
    const { stdout, stderr } = await cachecup(['kit', 'config1', entry, ...lengths, ...flags, '-traces', trace]);
    expect(stderr).toContain('own aside');
    return stdout.match(/^(CPU 0 runs|own .*|Heartbeat|Warmup complete|CPU 0 cummulative IPC: \S+|LLC TOTAL)/gm);
  };
  const opening = ['CPU 0 runs', 'own init', 'own update'];
  const closing = ['Warmup complete', expect.stringMatching(/IPC: (\d|\d\.\d|0\.\d\d)$/), 'LLC TOTAL', 'own end'];

  it('fall where they do in the kit, and its precision carries over', async (context) => {
    requireCompiler(context);
    expect(await linesOf()).toEqual([...opening, 'Heartbeat', 'own heartbeat', ...closing]);
  });

  it('have no heartbeat under -hide_heartbeat', async (context) => {
    requireCompiler(context);
    expect(await linesOf('-hide_heartbeat')).toEqual([...opening, ...closing]);
  });
});
