import { join } from 'node:path';
import { expect, it } from 'vitest';
import { requireCompiler } from '../loaders/cpp/testing/entries.ts';
import { seededRandom } from '../policy/random.ts';
import { cachecup, scratchFolder } from '../testing/cli.ts';
import { encodeRecords } from '../testing/records.ts';
import { createPolicy } from './scaffold.ts';

it('starts a class that decides as the built-in srrip does', async (context) => {
  requireCompiler(context);
  const random = seededRandom(1);
  const records = Array.from({ length: 5000 }, () => ({ pc: 0x7654, loads: [2 ** 24 + 64 * random.below(150)] }));
  const tiny = { sets: 4, ways: 4 };
  const cwd = scratchFolder({
    'mixed.trace': encodeRecords(records),
    'tiny.json': JSON.stringify({ block_size: 64, L1D: tiny, L2C: tiny, LLC: { sets: 16, ways: 4 } }),
  });
  const created = await cachecup(['new', 'ideas/mine', '--cpp', '--class'], { cwd });
  expect(created.stdout).toBe('ideas/mine/mine.cc\nideas/mine/mine.h\nideas/mine/cachecup_ledger.h\n');
  const run = (policy) =>
    cachecup(['run', '-c', 'tiny.json', '-p', policy, '--warmup', 0, '--instructions', '4k', '--json', 'mixed.trace'], {
      cwd,
    });
  const [mine, srrip, lru] = [await run('ideas/mine'), await run('srrip'), await run('lru')].map(({ stdout }) =>
    JSON.parse(stdout),
  );
  expect(mine.cores).toEqual(srrip.cores);
  expect(mine.cores).not.toEqual(lru.cores);
});

it('refuses a name that no class can have', async () => {
  await expect(createPolicy(join(scratchFolder(), 'my-policy'), { class: true })).rejects.toThrow(
    /cannot name a C\+\+ class/,
  );
});
