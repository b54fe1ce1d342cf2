import { expect } from 'vitest';
import { cachecup } from '../../harness/testing/cli.ts';
import { asReference, type ReferenceCase, type ReferenceCore } from '../../harness/testing/reference.ts';
import { sharedPath } from '../../harness/testing/requirements.ts';

type Workload = Pick<ReferenceCase, 'config' | 'traces' | 'warmup' | 'instructions'>;

/** The counts that `cachecup run` gives on traces of the reference data. */
export async function runOnShared(policy: string, workload: Workload): Promise<ReferenceCore[]> {
  const { config, traces, warmup, instructions } = workload;
  const flags = ['-c', `config${config}`, '--warmup', `${warmup}`, '--instructions', `${instructions}`, '--json'];
  const paths = traces.map((trace) => sharedPath(trace));
  const { code, stdout, stderr } = await cachecup(['run', '-p', policy, ...flags, ...paths]);
  expect(code, stderr).toBe(0);
  return asReference(JSON.parse(stdout).cores);
}

/** Cycles on config 1, for 1 M instructions of warm-up and 3 M measured. */
export async function cyclesOn(policy: string, traceName: string): Promise<number | undefined> {
  const traces = [`traces/${traceName}.trace.xz`];
  const [core] = await runOnShared(policy, { config: 1, traces, warmup: 1_000_000, instructions: 3_000_000 });
  return core?.cycles;
}
