import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { $ } from 'zx';
import { packagePath } from './base/paths.ts';
import { cachecup, scratchFolder } from './testing/cli.ts';

const TRACE = packagePath('traces/hashjoin.trace.xz');
const LENGTHS = { warmup: 10_000, instructions: 20_000 };

/** What a user's program, which has cachecup installed, finds `expression` to be. */
async function evaluate(expression, files = {}) {
  const program = `import * as cachecup from 'cachecup';\nconsole.log(JSON.stringify(${expression}));`;
  const cwd = scratchFolder({ 'program.mjs': program, ...files });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/cachecup'));
  return (await $({ cwd, quiet: true })`${process.execPath} program.mjs`).json();
}

it('runs as the command does', async () => {
  const options = { traces: [TRACE], policy: 'srrip', ...LENGTHS };
  const lengths = ['--warmup', LENGTHS.warmup, '--instructions', LENGTHS.instructions];
  const command = await cachecup(['run', '--json', '-p', 'srrip', ...lengths, TRACE]);
  expect(await evaluate(`await cachecup.run(${JSON.stringify(options)})`)).toEqual(JSON.parse(command.stdout));
});

it('scores an experiment', async () => {
  const study = JSON.stringify({ configs: ['config1'], policies: ['srrip'], traces: [TRACE], ...LENGTHS });
  const batch = `await cachecup.runBatch(await cachecup.loadExperiment('study.json'), { out: 'study' })`;
  const { summary, failures } = await evaluate(batch, { 'study.json': study });
  expect(summary.map(({ policy }) => policy).sort()).toEqual(['lru', 'srrip']);
  expect(failures).toEqual([]);
});

it('checks a budget', async () => {
  const check = `cachecup.checkBudget(await cachecup.resolvePolicy('srrip'), [await cachecup.loadConfig('config1')])`;
  expect((await evaluate(`await ${check}`)).configs).toMatchObject([{ verdict: 'verified', bits: 2048 * 16 * 2 }]);
});

it('throws an InputError for a wrong input', async () => {
  const attempt = `cachecup.run({ traces: ['absent.xz'] })`;
  expect(await evaluate(`await ${attempt}.catch((error) => error instanceof cachecup.InputError)`)).toBe(true);
});
