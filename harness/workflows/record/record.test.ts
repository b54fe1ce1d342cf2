import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { findProgram } from '../../base/programs.ts';
import { CLI, cachecup, scratchFolder } from '../../testing/cli.ts';
import { assemble, compileC, labelsOf, recordsOf, requireRecorder } from '../../trace/recorder/testing/programs.ts';
import { record } from './record.ts';

beforeEach(requireRecorder);

const ENDLESS = '.globl _start\n_start: jmp _start';

describe('cachecup record', () => {
  it('gives the same bytes each time, which both machines run', async () => {
    const cwd = scratchFolder({ 'words.txt': 'pear\napple\nfig\n'.repeat(300) });
    const take = (output, env) =>
      cachecup(
        [
          'record',
          '--skip',
          '150k',
          '--instructions',
          '100k',
          '-o',
          output,
          '--json',
          '--',
          'md5sum',
          ...Array(9).fill('words.txt'),
        ],
        { cwd, env },
      );
    const first = await take('a.trace.gz', { SHLVL: '1', OLDPWD: '/' });
    expect(JSON.parse(first.stdout).traces).toMatchObject([
      { path: 'a.trace.gz', skip: 150_000, instructions: 100_000 },
    ]);
    await take('elsewhere/longer-name.trace.gz', { SHLVL: '20', OLDPWD: '/a/folder/with/a/much/longer/name' });
    expect(
      readFileSync(join(cwd, 'a.trace.gz')).equals(readFileSync(join(cwd, 'elsewhere/longer-name.trace.gz'))),
    ).toBe(true);
    for (const config of ['config1', 'champsim']) {
      const lengths = ['--warmup', '10k', '--instructions', '80k'];
      const { code, stdout } = await cachecup(['run', '-c', config, '--json', ...lengths, 'a.trace.gz'], { cwd });
      expect([code, JSON.parse(stdout).cores[0].ipc > 0.1]).toEqual([0, true]);
    }
  });

  it("gives the program its own arguments, input and variables, and stdout's all its own", async () => {
    const program = compileC(`#include <stdio.h>
      #include <stdlib.h>
      int main(int count, char** words) {
        printf("%s|%s|%c|%s|%d", words[1], words[2], getchar(), getenv("MINE"), getenv("OURS") != 0);
        for (fflush(stdout);;);
      }`);
    const flags = [
      '--skip',
      '100k',
      '--instructions',
      10,
      '-o',
      'a.trace',
      '--input',
      'in',
      '--clean-env',
      '--env',
      'MINE=a=b',
      '--env',
      'B=',
    ];
    const options = { cwd: scratchFolder({ in: 'x' }), env: { OURS: '1' } };
    const { code, stdout } = await cachecup(['record', ...flags, '--', program, '--json', '$HOME *'], options);
    expect([code, stdout]).toEqual([0, '--json|$HOME *|x|a=b|0']);
  });

  it('leaves nothing when it is interrupted', async () => {
    const cwd = scratchFolder();
    const words = [CLI, 'record', '--instructions', '1T', '-o', 'a.trace.gz', '--', assemble(ENDLESS)];
    const child = spawn(process.execPath, words, { cwd, stdio: 'ignore' });
    await vi.waitUntil(() => readdirSync(cwd).some((name) => readFileSync(join(cwd, name)).length > 0), 300_000);
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], readdirSync(cwd)]).toEqual([130, []]);
  });

  it.for([
    [[], /needs Valgrind.*apt-get install valgrind/],
    [['valgrind'], /needs a C compiler.*Install gcc/],
  ])('says what to install when it has only %j', async ([present, message]) => {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, 'bin'));
    for (const name of present) symlinkSync(findProgram(name), join(cwd, 'bin', name));
    const env = { PATH: join(cwd, 'bin'), CC: '', CACHECUP_CACHE: join(cwd, 'cache') };
    const { code, stderr } = await cachecup(['record', '--instructions', 1, '-o', 'a.gz', '--', '/bin/true'], {
      cwd,
      env,
    });
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

it.for([
  [{ command: [] }, /no program to record/],
  [{ command: ['no-such-program'] }, /no such program on the PATH/],
  [{ command: ['./nots.txt'] }, /no such file.*notes\.txt/],
  [{ command: ['./notes.txt'] }, /not executable/],
  [{ input: '/no/input' }, /cannot read this input/],
  [{ instructions: 0 }, /--instructions/],
  [{ warmup: 5 }, /are for --simpoints/],
  [{ simpoints: 2, warmup: 5, span: 14 }, /--span.*15 or more/],
])('refuses %j', async ([options, message]) => {
  const cwd = scratchFolder({ 'notes.txt': 'text' });
  const call = record({ command: ['true'], cwd, output: join(cwd, 'a.gz'), instructions: 10, ...options });
  await expect(call).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  expect(readdirSync(cwd)).toEqual(['notes.txt']);
});

describe('simpoints', () => {
  /** Three phases, of 60%, 30% and 10% of 2 M instructions. The first comes twice. */
  const PHASES = `.globl _start
    _start: mov $300000, %ecx; call first; mov $300000, %ecx; call second
            mov $300000, %ecx; call first; mov $100000, %ecx; call third
            mov $60, %eax; xor %edi, %edi; syscall
    first:  dec %ecx; jnz first; ret
    second: dec %ecx; jnz second; ret
    third:  dec %ecx; jnz third; ret`;

  it('stand for the phases, with weights that a batch reads', async () => {
    const program = assemble(PHASES);
    const cwd = scratchFolder();
    const steps = new Set();
    const { traces, experiment } = await record({
      command: [program],
      output: join(cwd, 'phases.trace.gz'),
      instructions: 20_000,
      warmup: 1000,
      simpoints: 3,
      onProgress: ({ step }) => steps.add(step),
    });
    const labels = labelsOf(program);
    const weights = {};
    for (const { path, weight } of traces) {
      const records = await recordsOf(path);
      expect(records).toHaveLength(21_000);
      weights[['first', 'second', 'third'].findLast((label) => labels[label] <= records[11_000].pc)] = weight;
    }
    expect(weights).toEqual({
      first: expect.closeTo(0.6, 1.5),
      second: expect.closeTo(0.3, 1.5),
      third: expect.closeTo(0.1, 1.5),
    });
    expect([...steps].sort()).toEqual(['profiling', 'skipping', 'taking']);

    const { code, stderr } = await cachecup(['batch', experiment, '--out', 'out', '--jobs', 1], { cwd });
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('starts again')]);
    expect(readFileSync(join(cwd, 'out/speedup.csv'), 'utf8')).toMatch(/,phases,/);
  });

  it('are picked within the span of an endless program, and are no more than differ', async () => {
    const warnings = [];
    const output = join(scratchFolder(), 'same.trace');
    const options = { output, skip: 500, span: 10_000, instructions: 1000, simpoints: 4 };
    const { traces } = await record({
      command: [assemble(ENDLESS)],
      ...options,
      onWarning: (text) => warnings.push(text),
    });
    expect(traces).toMatchObject([{ path: expect.stringMatching(/same_0\.trace$/), skip: 500, weight: 1 }]);
    expect([warnings, existsSync(output)]).toEqual([[expect.stringContaining('of 10 windows')], false]);
  });

  it('are not picked from a run that crashes', async () => {
    const command = [assemble(PHASES.replace('syscall', 'ud2'))];
    const output = join(scratchFolder(), 'a.trace');
    await expect(record({ command, output, instructions: 20_000, simpoints: 2 })).rejects.toThrow(
      /crashed with SIGILL/,
    );
  });
});
