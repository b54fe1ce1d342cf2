import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { resolvePolicy } from '../loaders/resolve.ts';
import { policyFile } from '../loaders/testing/scripts.ts';
import { extendConfig, kitConfig } from '../machines/crc2/config/kit-configs.ts';
import { scratchFolder } from '../testing/cli.ts';
import { admitPolicy } from './admit.ts';
import { judgePolicy } from './judge.ts';

/** The round-robin policy takes 256 of its 1000 bits. */
const CONFIG = extendConfig(kitConfig('config1'), { llc: { sets: 64, ways: 2 }, budgetBitsPerCore: 1000 });

const spare = (bits) => ({ build: `storage.table('spare', { entries: ${bits}, bits: 1 });` });
const NEEDY = { definition: "needs: ['branch history']," };
const CHEATING = { victim: 'return Date.now() % ways' };

afterEach(() => vi.unstubAllEnvs());

it.each([
  ['verified', 1000, spare(744)],
  ['outside the rules', 256, NEEDY],
  ['breaks the rules', 256, { ...NEEDY, ...CHEATING }],
])('admits a policy that fits, marked "%s"', async (verdict, bits, parts) => {
  const ref = await resolvePolicy(policyFile(parts));
  expect(await admitPolicy(ref, CONFIG)).toMatchObject({ verdict, bits, budgetBits: 1000 });
});

it.each([
  ['over budget', 1001, spare(745)],
  [
    'over budget',
    Infinity,
    { ...NEEDY, build: "const map = storage.map('all');", update: 'map.set(access.line, way)' },
  ],
  ['breaks the rules', 1001, { ...spare(745), ...CHEATING }],
])('admits one that does not ("%s", %d bits) only if allowed', async (verdict, bits, parts) => {
  const ref = await resolvePolicy(policyFile(parts));
  await expect(admitPolicy(ref, CONFIG, { allowOverBudget: false })).rejects.toThrow('--allow-over-budget');
  expect(await admitPolicy(ref, CONFIG, { allowOverBudget: true })).toMatchObject({ verdict, bits });
});

it('gives each core its budget', async () => {
  expect(await judgePolicy(await resolvePolicy('lru'), kitConfig('config3'))).toMatchObject({
    verdict: 'verified',
    bits: 524_288,
    budgetBits: 1_048_576,
  });
});

it('names the line at which build fails', async () => {
  const ref = await resolvePolicy(policyFile({ build: "throw new Error('needs 16 ways');" }));
  await expect(judgePolicy(ref, CONFIG)).rejects.toThrow('cannot be built for config1: mine.ts:7: needs 16 ways');
});

it('remembers a pass for that config alone, and never a failure', async () => {
  const cache = scratchFolder();
  vi.stubEnv('CACHECUP_CACHE', cache);
  const ref = await resolvePolicy(policyFile({ victim: 'if (cores > 1) return Date.now()' }));
  const verdicts = [];
  for (const cores of [1, 2, 1, 2]) verdicts.push((await judgePolicy(ref, { ...CONFIG, cores })).verdict);
  expect(verdicts).toEqual(['verified', 'breaks the rules', 'verified', 'breaks the rules']);
  expect(readdirSync(join(cache, 'audits'))).toHaveLength(1);
});
