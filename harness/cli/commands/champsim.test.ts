import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entrySource, requireCompiler } from '../../loaders/cpp/testing/entries.ts';
import { comparableJson, withoutTimes } from '../../machines/champsim/testing/comparable.ts';
import { SMALL_FILE } from '../../machines/champsim/testing/machines.ts';
import { smallTrace } from '../../study/testing/study.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { referenceCases } from '../../testing/reference.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';

// The engine's reference test holds every case to these logs. These few go through the command.
it.for(['to-the-end-1270', 'default-xz', 'tiny-dpc4-2core'])("prints ChampSim's output for %s", async (id, context) => {
  requireShared(context);
  const { config, simulator, warmup, instructions, traces } = referenceCases('champsim/cases.json').find(
    (run) => run.id === id,
  );
  const json = join(scratchFolder(), 'out.json');
  const lengths = [...(warmup === null ? [] : ['-w', warmup]), ...(instructions === null ? [] : ['-i', instructions])];
  const words = ['champsim', '--simulator', simulator, '--json', json, ...lengths, '--config', config, ...traces];
  const { code, stdout, stderr } = await cachecup(words, { cwd: sharedPath() });
  const logged = (extension) => readFileSync(sharedPath('reference/champsim/logs', `${id}.${extension}`), 'utf8');
  expect([code, stderr]).toEqual([0, '']);
  expect(withoutTimes(stdout)).toBe(withoutTimes(logged('txt')));
  expect(comparableJson(readFileSync(json, 'utf8'))).toBe(comparableJson(logged('json')));
});

describe('the command', () => {
  const cwd = scratchFolder({
    'small.json': JSON.stringify(SMALL_FILE),
    'two.json': JSON.stringify({ ...SMALL_FILE, num_cores: 2 }),
    'ship.json': '{"LLC": {"replacement": "ship", "sets": 65536}}',
    'a.trace': smallTrace(1),
    'b.trace': smallTrace(2),
    'entry.cc': entrySource({ globals: '#include <cstdio>', finish: 'puts("final");' }),
  });
  const champsim = (line) => cachecup(['champsim', ...line.split(' ')], { cwd });

  it("merges files, and runs the config's module whatever its size", async () => {
    const { code, stdout, stderr } = await champsim(
      '--config two.json ship.json --simulation_instructions=1k a.trace b.trace',
    );
    expect(stderr).toMatch(/stock ship, which hears of no fills/);
    expect(stdout).toMatch(/^WARNING: option --simulation_instructions is deprecated.*Warmup Instructions: 200\n/ms);
    expect(code).toBe(0);
  });

  it('takes the word after --json for a trace if one is missing, and prints the report last', async () => {
    const { stdout } = await champsim('--config two.json -i 100 b.trace --json a.trace');
    expect(JSON.parse(stdout.split('\n').at(-1))[0].traces).toEqual(['b.trace', 'a.trace']);
  });

  it("prints all of a tick's halts before its finishes, under dpc4", async () => {
    const { stdout } = await champsim('--config two.json --simulator dpc4 -w 0 -i 10 a.trace b.trace');
    expect(stdout.match(/(?<=^Warmup )(halting|finished) CPU \d/gm)).toEqual([
      'halting CPU 1',
      'halting CPU 0',
      'finished CPU 1',
      'finished CPU 0',
    ]);
  });

  it('prints heartbeats unless they are hidden', async () => {
    const line = '--config small.json -w 0 -i 2500 --heartbeat-interval 1000 a.trace';
    expect((await champsim(line)).stdout.match(/^Heartbeat CPU 0/gm)).toHaveLength(2);
    expect((await champsim(`${line} --hide-heartbeat`)).stdout).toMatch(
      /MT\/s\nWarmup finished.*\n.*\nSimulation finished/,
    );
  });

  it('runs a CRC-2 entry, whose statistics come between the two reports', async (context) => {
    requireCompiler(context);
    const { stdout } = await champsim('--config small.json -p entry.cc -i 1000 a.trace --json');
    expect(stdout).toMatch(/REFRESHES ISSUED:.*\nfinal\n\[\{"name"/);
  });

  it.each([
    ['a.trace b.trace', 'has 1 core, but 2 traces'],
    ['-c small.json a.trace', 'Name a config with --config'],
    ['--json a.trace a.trace', 'it is one of the inputs'],
    ['--json missing/out.json a.trace', 'cannot write the JSON report'],
    ['-p belady --allow-over-budget --config small.json a.trace', 'Give -i'],
    ['-w 1 --warmup_instructions 2 a.trace', 'cannot be used with'],
  ])('refuses %s', async (line, cause) => {
    expect(await champsim(line)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(cause) });
  });
});
