import { expect, it } from 'vitest';
import { packagePath } from '../../../base/paths.ts';
import { loadConfig } from '../../../machines/load-config.ts';
import { runIsolated } from '../../../simulate/isolated.ts';
import { referenceCases } from '../../../testing/reference.ts';
import { requireShared, sharedPath } from '../../../testing/requirements.ts';
import { resolvePolicy } from '../../resolve.ts';
import { requireCompiler } from '../testing/entries.ts';

const cases = referenceCases('champsim/cases.json').filter(({ policy }) => policy.startsWith('witness'));

it("has ChampSim's four witness cases", (context) => {
  requireShared(context);
  expect(cases).toHaveLength(4);
});

it.for(cases)('$id tells the class exactly what ChampSim does', async (reference, context) => {
  requireCompiler(context);
  const request = {
    config: await loadConfig(reference.config, sharedPath(), { simulator: reference.simulator }),
    policy: await resolvePolicy(packagePath('harness/loaders/cpp/fixtures', reference.policy)),
    traces: reference.traces.map((trace) => sharedPath(trace)),
    warmup: reference.warmup,
    instructions: reference.instructions,
  };
  let printed = '';
  const { cores } = await runIsolated(request, { onOutput: (text) => (printed += text) });
  expect(cores).toMatchObject(reference.cores);
  expect(printed).toContain(`witness digest ${reference.digest} `);
});
