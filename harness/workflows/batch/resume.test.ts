import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { loadExperiment } from '../../study/file/load.ts';
import { ResultStore } from '../../study/store/store.ts';
import { Study, smallTrace } from '../../study/testing/study.ts';
import { CLI, cachecup } from '../../testing/cli.ts';
import { requireOrSkip } from '../../testing/requirements.ts';
import { previewBatch, runBatch } from './batch.ts';

const PATIENCE = { timeout: 300_000, interval: 10 };
let expected: string[];

beforeAll(async () => {
  const undisturbed = new Study({});
  await undisturbed.batch('--out', 'out');
  expected = undisturbed.csvs('out');
});

beforeEach((context) => requireOrSkip(context, existsSync('/proc/self/environ'), '/proc, to find workers'));

function storeEntries(study) {
  const folder = study.path('cache', 'results');
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return names.filter((name) => name.endsWith('.json')).map((name) => `${folder}/${name}`);
}

/** The live processes that use the study's cache: its batch and the workers. */
function processesOf(study) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`CACHECUP_CACHE=${study.env.CACHECUP_CACHE}\0`);
    } catch {
      return false;
    }
  });
}

/** Starts a batch, stops it once `isTime`, and waits until none of its processes is left. */
async function interrupt(study, words, stop, isTime) {
  const env = { ...process.env, ...study.env };
  const batch = spawn(process.execPath, [CLI, ...words], { cwd: study.folder, env, detached: true });
  const ended = Promise.all([text(batch.stderr), once(batch, 'close')]);
  await vi.waitUntil(isTime, PATIENCE);
  stop(batch.pid);
  const [stderr, [, signal]] = await ended;
  await vi.waitUntil(() => processesOf(study).length === 0, PATIENCE);
  return { stderr, signal };
}

const kill9 = (pid) => process.kill(pid, 'SIGKILL');
const ctrlC = (pid) => process.kill(-pid, 'SIGINT');
const terminate = (pid) => process.kill(pid, 'SIGTERM');

test.each([
  ['SIGKILL', kill9, /to run/],
  ['SIGINT', ctrlC, /Interrupted.*resume/],
  ['SIGTERM', terminate, /Interrupted.*resume/],
])('a worker in a run of days does not outlive a batch that gets %s', async (signal, stop, message) => {
  const study = new Study({ policies: [], traces: 'traces/a.trace', instructions: '1000B' });
  const stopped = await interrupt(study, ['batch', 'study.json'], stop, () => processesOf(study).length > 1);
  expect(stopped).toEqual({ signal, stderr: expect.stringMatching(message) });
});

test.each([
  ['kill -9', kill9, []],
  ['Ctrl-C, even with --no-cache,', ctrlC, ['--no-cache']],
])('after %s the same command resumes', async (_, stop, flags) => {
  const study = new Study({});
  const words = ['batch', 'study.json', '--out', 'out', '--jobs', '1', ...flags];
  await interrupt(study, words, stop, () => storeEntries(study).length > 0);
  expect(readdirSync(study.path('out'))).toEqual(['manifest.json']);

  const kept = storeEntries(study).length;
  expect((await study.cachecup(...words)).stderr).toContain(`${kept} stored, ${4 - kept} to run`);
  expect(study.csvs('out')).toEqual(expected);
});

test('a full disk stops the batch with the cause, and the same command resumes', async () => {
  const study = new Study({});
  const preload = fileURLToPath(new URL('fixtures/small-disk.cjs', import.meta.url));
  const env = { ...study.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const stopped = await cachecup(['batch', 'study.json', '--out', 'out'], { cwd: study.folder, env });
  expect(stopped).toMatchObject({ code: 1, stderr: expect.stringMatching(/no space left.*Make room/) });
  expect(processesOf(study)).toEqual([]);
  expect((await study.batch('--out', 'out')).stderr).toContain('1 stored, 3 to run');
  expect(study.csvs('out')).toEqual(expected);
});

test('two batches that share a store run nothing twice, and a damaged entry is the only one run again', async () => {
  const study = new Study({});
  vi.stubEnv('CACHECUP_CACHE', study.env.CACHECUP_CACHE);
  const write = vi.spyOn(ResultStore.prototype, 'write');
  const experiment = await loadExperiment(study.file);
  await Promise.all(['one', 'two'].map((out) => runBatch(experiment, { out: study.path(out) })));
  vi.unstubAllEnvs();
  expect([study.csvs('one'), study.csvs('two')]).toEqual([expected, expected]);
  expect(write).toHaveBeenCalledTimes(4);

  writeFileSync(storeEntries(study)[0], '{"version":1');
  expect((await study.batch('--out', 'one')).stderr).toContain('3 stored, 1 to run');
  expect(study.csvs('one')).toEqual(expected);
});

test("another experiment's outputs do not outlast a batch that stops", async () => {
  const study = new Study({ policies: [], traces: 'traces/a.trace' });
  await study.batch('--out', 'out');
  writeFileSync(study.file, study.read('study.json').replace('2k', '3k'));
  const executor = { execute: () => Promise.reject(new Error('stopped')) };
  await expect(runBatch(await loadExperiment(study.file), { out: study.path('out'), executor })).rejects.toThrow(
    'stopped',
  );
  expect(readdirSync(study.path('out'))).toEqual(['manifest.json']);
});

test('a trace that changes during a batch fails its run, and nothing is stored for it', async () => {
  const study = new Study({ policies: [], traces: 'traces/a.trace', seed: 404 });
  const reporter = { onStart: () => writeFileSync(study.path('traces/a.trace'), smallTrace(3)) };
  const experiment = await loadExperiment(study.file);
  const { failures } = await runBatch(experiment, { out: study.path('out'), reporter });
  expect(failures).toMatchObject([{ cause: expect.stringMatching(/changed after the batch started/) }]);
  writeFileSync(study.path('traces/a.trace'), smallTrace(1));
  expect(await previewBatch(experiment)).toMatchObject([{ isStored: false }]);
});
