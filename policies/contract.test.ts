import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { judgePolicy } from '../harness/budget/judge.ts';
import { allBuiltIns } from '../harness/loaders/built-in/registry.ts';
import { resolvePolicy } from '../harness/loaders/resolve.ts';
import { formatPolicySpec } from '../harness/loaders/spec.ts';
import { KIT_CONFIG_NAMES, kitConfig } from '../harness/machines/crc2/config/kit-configs.ts';
import { requireShared, sharedPath } from '../harness/testing/requirements.ts';
import { listPolicies } from '../harness/workflows/catalog.ts';

const builtIns = await allBuiltIns();
const cases = builtIns.map(({ family, definition }) => [`${family}/${definition.name}`, definition]);

describe.each(cases)('%s', (_id, definition) => {
  // The audit fails on an illegal way or a writeback bypass, and on any difference between two builds of the policy.
  it.each(KIT_CONFIG_NAMES.slice(0, 4))('is legal, deterministic and all in its ledger on %s', async (name) => {
    const ref = await resolvePolicy(definition.name);
    const audited = await judgePolicy(ref, kitConfig(name), { thorough: true });
    expect(audited.verdict, audited.findings.join('\n')).not.toBe('breaks the rules');
    // A run takes a built-in's audit on trust, and finds the marks for itself.
    expect(await judgePolicy(ref, kitConfig(name))).toEqual({ ...audited, marks: [] });
  });

  it('says what it is, and has defaults that it allows', async () => {
    expect(definition).toMatchObject({ idea: expect.stringMatching(/\w/), source: expect.stringMatching(/\w/) });
    const { name, params = {} } = definition;
    expect((await resolvePolicy(formatPolicySpec(name, params))).params).toEqual(params);
  });
});

it('gives no name to two policies', () => {
  const names = builtIns.map(({ definition }) => definition.name);
  expect(names).toEqual([...new Set(names)]);
});

it('has exactly the published policies, which fit or not and are ours or not as listed', async (context) => {
  requireShared(context);
  const text = readFileSync(sharedPath('papers/cards/README.md'), 'utf8');
  const rows = text.split('\n').filter((line) => line.startsWith('| `'));
  const expected = rows.map((row) => {
    const [, id, , , fits, , origin] = row.split('|').map((cell) => cell.trim());
    return [id.replaceAll('`', ''), { fits: fits === 'yes', origin: origin.replace('our ', '') }];
  });
  const published = (await listPolicies(kitConfig('config1'))).filter(({ name }) => !/^(stock-|laurel$)/.test(name));
  const listed = published.map(({ name, fits, origin }) => [name, { fits, origin }]);
  expect(listed).toHaveLength(89);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(expected));
});
