import { lookup } from 'node:dns/promises';
import { chmodSync } from 'node:fs';
import { hostname } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll, afterEach, beforeEach, vi } from 'vitest';
import { $, which } from 'zx';
import { packagePath } from '../../../../base/paths.ts';
import { scratchFolder } from '../../../../testing/cli.ts';
import { requireOrSkip } from '../../../../testing/requirements.ts';

const SCRIPT = packagePath('scripts', 'slurm-cluster.js');
const PROGRAMS = ['munged', 'slurmctld', 'slurmd', 'sbatch'];

/** Runs one of Slurm's commands and gives the lines that it prints. */
export function slurm(...words: string[]): Promise<string[]> {
  return $({ quiet: true })`${words}`.lines();
}

/** Gives the tests of this suite a cluster of their own, and each test an empty cache. */
export function useCluster(): void {
  const path = `${process.env.PATH}${delimiter}/usr/sbin`;
  const isInstalled = PROGRAMS.every((name) => which.sync(name, { path, nothrow: true }));
  const folder = scratchFolder();
  let started: Promise<string[]> | undefined;

  beforeEach(async (context) => {
    requireOrSkip(context, isInstalled, `Slurm (${PROGRAMS.join(', ')})`);
    const host = await lookup(hostname(), { family: 4 }).catch(() => undefined);
    requireOrSkip(context, host?.address.startsWith('127.') === true, "a loopback address for the host's name");
    started ??= $`${process.execPath} ${SCRIPT} start ${folder}`.lines();
    vi.stubEnv('SLURM_CONF', (await started)[0]);
    vi.stubEnv('CACHECUP_CACHE', scratchFolder());
    await setPartition('UP');
  });
  afterEach(() => void vi.unstubAllEnvs());
  afterAll(async () => {
    if (started) await $`${process.execPath} ${SCRIPT} stop ${folder}`;
  });
}

/** A partition that is down takes jobs and starts none. */
export async function setPartition(state: 'UP' | 'DOWN'): Promise<void> {
  await slurm('scontrol', 'update', 'PartitionName=main', `State=${state}`);
}

/** Puts shell code in front of one of Slurm's commands. It finds the command in `$real`, and may write `$0.*`. */
export function intercept(command: string, code: string): void {
  const folder = scratchFolder({ [command]: `#!/bin/sh\nreal=${which.sync(command)}\n${code}\nexec $real "$@"\n` });
  chmodSync(join(folder, command), 0o755);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
}
