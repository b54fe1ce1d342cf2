import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../paths.ts';
import { cachecup, scratchFolder } from '../testing/cli.ts';
import { asReference, referenceCases } from '../testing/reference.ts';
import { requireShared, sharedPath } from '../testing/requirements.ts';

function configOf({ config, flags }) {
  if (!flags.includes('-low_bandwidth')) return `config${config}`;
  const slow = JSON.stringify({ extends: `config${config}`, dram: { busCycles: 88 } });
  return join(scratchFolder({ 'slow.json': slow }), 'slow.json');
}

async function expectKitResult(kitRun, locate) {
  const { policy, warmup, instructions, traces, cores } = kitRun;
  const lengths = ['--warmup', warmup, '--instructions', instructions];
  const outcome = await cachecup([
    'run',
    '--json',
    '-c',
    configOf(kitRun),
    '-p',
    policy,
    ...lengths,
    ...traces.map((trace) => locate(trace)),
  ]);
  expect(outcome.code, outcome.stderr).toBe(0);
  expect(asReference(JSON.parse(outcome.stdout).cores)).toEqual(cores);
}

describe.concurrent.each([
  ['short.json', 53],
  ['corners.json', 15],
  ['long.json', 42],
])('the kit on %s', (file, count) => {
  const cases = referenceCases(file);

  it('has all of its cases', (context) => {
    requireShared(context);
    expect(cases).toHaveLength(count);
  });

  for (const kitRun of cases) it(kitRun.id, () => expectKitResult(kitRun, sharedPath));
});

describe.concurrent('the kit on the bundled traces', () => {
  const cases = JSON.parse(readFileSync(new URL('fixtures/kit-results.json', import.meta.url), 'utf8'));
  for (const kitRun of cases) it(kitRun.id, () => expectKitResult(kitRun, packagePath));
});
