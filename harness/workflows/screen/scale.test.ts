import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { cachePath } from '../../base/paths.ts';
import { policyFile } from '../../loaders/testing/scripts.ts';
import { Study } from '../../study/testing/study.ts';
import { scratchFolder } from '../../testing/cli.ts';
import { screen } from './screen.ts';
import { loopTrace, tinyConfig } from './testing/workloads.ts';

const workload = { config: tinyConfig(), traces: [loopTrace(384)], warmup: 1000, instructions: 4000 };

beforeEach(() => vi.stubEnv('CACHECUP_CACHE', scratchFolder()));
afterEach(() => vi.unstubAllEnvs());

async function stepsOf(options) {
  const steps = [];
  const report = await screen({ ...workload, ...options, onProgress: (step) => steps.push(step) });
  return { ...report, steps };
}

it('stores its results, and replays only a policy that is new', async () => {
  const first = await stepsOf({ policies: ['lip'] });
  expect(await stepsOf({ policies: ['lip'] })).toEqual({ ...first, steps: [] });
  expect((await stepsOf({ policies: ['lip', 'srrip'] })).steps).toEqual(['replaying']);
  expect(await stepsOf({ policies: ['lip'], noCache: true })).toMatchObject({ rows: first.rows, steps: ['replaying'] });
});

it('makes a stream once for all its processes, in the cache folder, even if the cap has no room for it', async () => {
  const temporary = scratchFolder();
  vi.stubEnv('CACHECUP_CACHE_LIMIT', '1kB');
  vi.stubEnv('TMPDIR', join(temporary, 'missing'));
  const spooled = `require('node:fs').readdirSync(${JSON.stringify(cachePath('spool'))})`;
  const policies = [1, 2].map(() => policyFile({ build: `try { console.log(${spooled}.join()); } catch {}` }));
  let printed = '';
  const { rows } = await screen({ ...workload, policies, jobs: 3, onOutput: (text) => (printed += text) });
  expect(rows).toHaveLength(4);
  expect(new Set(printed.trim().split('\n'))).toEqual(new Set([expect.stringMatching(/^[0-9a-f]{64}\.[\w-]{8}$/)]));
  expect(readdirSync(cachePath('spool'))).toEqual([]);
});

it('takes a file through all workloads in one process, with its module made anew for each', async () => {
  const policy = policyFile({ module: 'let builds = 0;', build: "console.log('in', process.pid, ++builds);" });
  const traces = ['a', 'b', 'c'].map((name, index) => loopTrace(384 + index, `${name}.trace`));
  let printed = '';
  await screen({ ...workload, traces, policies: [policy], jobs: 1, onOutput: (text) => (printed += text) });
  const lines = printed.trim().split('\n');
  expect(lines).toEqual(Array(3).fill(lines[0]));
  expect(lines[0]).toMatch(/^in \d+ 1$/);
});

it('fails only the setting of a file whose process dies', async () => {
  const definition = 'params: { fate: 1 },';
  const policy = policyFile({
    definition,
    update: "if (context.params.fate === 2) process.kill(process.pid, 'SIGKILL')",
  });
  const { rows, failures } = await screen({ ...workload, policies: [`${policy}:fate=1..3`], jobs: 1 });
  expect(rows.map((row) => row.policy)).toEqual(['lru', 'mine:fate=1', 'mine:fate=3', 'belady']);
  expect(failures).toMatchObject([{ policy: 'mine:fate=2', workload: 'loop' }]);
});

it("takes an experiment's configs and mixes, and stores no estimate as a run", async () => {
  const study = new Study({ configs: ['solo.json', 'duo.json'], mixes: [['traces/a.trace', 'traces/b.trace']] });
  const { code, stdout, stderr } = await study.cachecup('screen', 'study.json', '--json', '--jobs', 2);
  expect(code, stderr).toBe(0);
  const rows = JSON.parse(stdout).rows.filter(({ policy }) => policy === 'lru');
  expect(rows.map(({ config, workload }) => `${config} ${workload}`)).toEqual(['solo a', 'solo b', 'duo a+b']);
  expect((await study.batch('--out', 'out')).stderr).toContain('6 runs: 0 stored');
  const [, lru] = study.read('out/weighted-speedup.csv').split('\n');
  expect(lru).toContain(rows[2].estimatedWeightedSpeedup.toFixed(6));
  expect((await study.cachecup('screen', 'study.json', '--warmup', 5)).stderr).toContain('Leave out --warmup');
});
