import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { runIsolated } from '../../simulate/isolated.ts';
import { asReference, referenceCases } from '../../testing/reference.ts';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { resolvePolicy } from '../resolve.ts';
import { requireCompiler } from './testing/entries.ts';

const cases = referenceCases('witness.json');

it('has the five witness cases', (context) => {
  requireShared(context);
  expect(cases).toHaveLength(5);
});

it.for(cases)('$id tells the entry exactly what the kit does', async (reference, context) => {
  requireCompiler(context);
  const request = {
    config: kitConfig(`config${reference.config}`),
    policy: await resolvePolicy(packagePath('harness/loaders/cpp/fixtures/witness.cc')),
    traces: reference.traces.map((trace) => sharedPath(trace)),
    warmup: reference.warmup,
    instructions: reference.instructions,
  };
  let printed = '';
  const { cores } = await runIsolated(request, { onOutput: (text) => (printed += text) });
  expect(asReference(cores)).toEqual(reference.cores);
  expect(printed).toBe(`digest ${reference.digest}\n`);
});
