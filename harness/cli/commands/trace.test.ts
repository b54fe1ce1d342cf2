import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { cachecup, scratchFolder } from '../../testing/cli.ts';
import { loopTrace } from '../../trace/testing/archives.ts';

const cwd = scratchFolder({
  'old/loop.trace': loopTrace(4000),
  'new/loop.trace.xz': gzipSync(loopTrace(2000, 'cloudsuite')),
  'page.xz': '<html>404</html>',
});

test('prints a row for each trace', async () => {
  const { code, stdout, stderr } = await cachecup(['trace', 'old', 'new/loop.trace.xz'], { cwd });
  expect([code, stderr]).toEqual([0, '']);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split(/ {2,}/)),
  ).toEqual([
    ['trace', 'format', 'container', 'instructions', 'loads', 'stores', 'branches', 'taken', 'code KiB', 'data KiB'],
    ['old/loop', 'standard', 'raw', '4,000', '50.0%', '20.0%', '12.5%', '20.0%', '0.2', '125.8'],
    ['new/loop', 'cloudsuite', 'gzip', '2,000', '50.0%', '20.0%', '12.5%', '20.0%', '0.2', '63.3'],
  ]);
});

test('describes the good traces among bad ones, and exits 2', async () => {
  const { code, stdout, stderr } = await cachecup(['trace', '--json', 'page.xz', 'gone.xz', 'old/loop.trace'], { cwd });
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject([
    { error: expect.stringContaining('HTML') },
    { path: 'gone.xz', error: expect.stringContaining('no such file') },
    { instructions: 4000, mix: { loads: 2000 } },
  ]);
  expect(stderr.trimEnd().split('\n')).toHaveLength(2);
});

test('--format overrides the guess', async () => {
  const { code, stderr } = await cachecup(['trace', '--format', 'standard', 'new'], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain('not a trace in the standard format');
});

test('exports records and the LLC stream', async () => {
  const records = await cachecup(['trace', '--records', '--skip', '1k', '--count', 2, 'old/loop.trace'], { cwd });
  expect(records.stdout).toMatch(/^index,pc,.*\n1000,0x.*\n1001,0x.*\n$/);
  const flags = ['--llc-stream', '--warmup', 0, '--instructions', '2k'];
  const stream = await cachecup(['trace', ...flags, 'old/loop.trace'], { cwd });
  expect(stream.stdout).toMatch(/^index,cycle,.*\n0,\d+,0,0,0,load,0x.*,fill,0,,[01]\n/);
});

test.each([
  [['--count', 5, 'old'], '--count is for --records'],
  [['--records', '-c', 'config2', 'old'], '--config is for --llc-stream'],
  [['--llc-stream', 'old', 'new'], 'these are 2 workloads'],
])('refuses %j', async (words, message) => {
  const outcome = await cachecup(['trace', ...words], { cwd });
  expect(outcome).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
});
