import { join } from 'node:path';
import { expect } from 'vitest';
import { cachecup, scratchFolder } from './cli.ts';
import { asReference, type ReferenceCase, type ReferenceCore } from './reference.ts';
import { sharedPath } from './requirements.ts';

type ReferenceRun = Omit<ReferenceCase, 'id' | 'digest' | 'cores'>;

function configOf({ config, flags }: ReferenceRun): string {
  if (!flags.includes('-low_bandwidth')) return `config${config}`;
  const slow = JSON.stringify({ extends: `config${config}`, dram: { busCycles: 88 } });
  return join(scratchFolder({ 'slow.json': slow }), 'slow.json');
}

async function countsOf(run: ReferenceRun, locate: (trace: string) => string): Promise<ReferenceCore[]> {
  const { policy, warmup, instructions, traces } = run;
  const flags = ['-c', configOf(run), '-p', policy, '--warmup', warmup, '--instructions', instructions];
  const { code, stdout, stderr } = await cachecup(['run', '--json', ...flags, ...traces.map((trace) => locate(trace))]);
  expect(code, stderr).toBe(0);
  return asReference(JSON.parse(stdout).cores);
}

/** Repeats a run of the kit with `cachecup run`, which must give the same counts. */
export async function expectKitResult(run: ReferenceCase, locate = sharedPath): Promise<void> {
  expect(await countsOf(run, locate)).toEqual(run.cores);
}

/** Cycles on config 1, for 1 M instructions of warm-up and 3 M measured. */
export async function cyclesOn(policy: string, traceName: string): Promise<number> {
  const traces = [`traces/${traceName}.trace.xz`];
  const run = { config: 1, policy, traces, warmup: 1_000_000, instructions: 3_000_000, flags: [] };
  const [core] = await countsOf(run, sharedPath);
  return core.cycles;
}
