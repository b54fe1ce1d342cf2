import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, it } from 'vitest';
import { packagePath } from '../base/paths.ts';
import { cachecup, scratchFolder } from '../testing/cli.ts';

const TRACE = packagePath('traces/hashjoin.trace.xz');
const SLOW_DISK = fileURLToPath(new URL('./fixtures/slow-disk.cjs', import.meta.url));
const lengths = (instructions) => ['--warmup', 0, '--instructions', instructions];
const newCache = () => ({ CACHECUP_CACHE: scratchFolder(), CACHECUP_STALL_SECONDS: '1.5' });

describe.concurrent('a healthy run is not taken for an endless loop', () => {
  it.for([
    ['hashes its trace', [], ['--timeout', 600, ...lengths(1000)], 150_000],
    ['skips what is cached', lengths(1000), ['--timeout', 600, ...lengths(600_000)], 150_000],
    [
      'reads a recording',
      ['-p', 'belady', ...lengths(50_000)],
      ['--timeout', 600, '-p', 'belady', ...lengths(50_000)],
      4097,
    ],
  ])('while it %s on a slow disk', async ([, before, words, bytes], { expect }) => {
    const env = newCache();
    if (before.length > 0) await cachecup(['run', '--allow-over-budget', ...before, TRACE], { env });
    const sign = join(scratchFolder(), 'slept');
    const slow = { NODE_OPTIONS: `--require "${SLOW_DISK}"`, SLOW_READ_BYTES: `${bytes}`, SLOW_READ_SIGN: sign };
    const outcome = await cachecup(['run', '--allow-over-budget', ...words, TRACE], { env: { ...env, ...slow } });
    expect([outcome.code, existsSync(sign)], outcome.stderr).toEqual([0, true]);
  });
});
