import { afterEach, expect, it, vi } from 'vitest';
import { requireOrSkip } from './requirements.ts';

const disk = vi.hoisted(() => ({ hasShared: false }));
vi.mock('node:fs', async (original) => ({ ...(await original()), existsSync: () => disk.hasShared }));
afterEach(() => void vi.unstubAllEnvs());

function lackingSlurm(ci, hasShared) {
  vi.stubEnv('CI', ci);
  disk.hasShared = hasShared;
  const skip = vi.fn();
  requireOrSkip({ skip }, false, 'Slurm');
  return skip.mock.calls;
}

it('skips with the reason, except in CI beside the reference data', () => {
  expect(lackingSlurm('', true)).toEqual([['needs Slurm']]);
  expect(lackingSlurm('true', false)).toEqual([['needs Slurm']]);
  expect(() => lackingSlurm('true', true)).toThrow('CI must have Slurm.');
});
