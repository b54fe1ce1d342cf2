import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { cachecup, scratchFolder } from '../../testing/cli.ts';

it("shows the cache and clears it, sparing finished runs unless asked and the user's files always", async () => {
  const stored = `results/aa/${'a'.repeat(64)}.json`;
  const folder = scratchFolder({ [stored]: '{}', 'traces/mine.trace.xz': 'mine' });
  const call = (...words) => cachecup(words, { env: { CACHECUP_CACHE: folder } });
  const filesIn = async (name) =>
    JSON.parse((await call('cache', '--json')).stdout).sections.find((section) => section.name === name).files;
  const run = ['run', '--warmup', 0, '--instructions', 100, packagePath('traces/corners/yA1.trace.xz')];
  await call(...run, '--no-cache');
  expect(await filesIn('traces')).toBe(0);
  await call(...run);
  expect(await filesIn('traces')).toBe(1);
  await call('cache', 'clear');
  expect([await filesIn('traces'), await filesIn('results')]).toEqual([0, 1]);
  await call('cache', 'clear', '--results');
  expect(await filesIn('results')).toBe(0);
  expect(existsSync(join(folder, 'traces/mine.trace.xz'))).toBe(true);
});

it('refuses a cap that is not a size', async () => {
  const { code, stderr } = await cachecup(['cache'], { env: { CACHECUP_CACHE_LIMIT: 'lots' } });
  expect([code, stderr]).toEqual([2, expect.stringContaining('CACHECUP_CACHE_LIMIT')]);
});
