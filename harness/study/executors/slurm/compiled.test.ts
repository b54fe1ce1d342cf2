import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { requireCompiler, writeEntry } from '../../../loaders/cpp/testing/entries.ts';
import { loadPolicy } from '../../../loaders/load.ts';
import { resolvePolicy } from '../../../loaders/resolve.ts';
import { kitConfig } from '../../../machines/crc2/config/kit-configs.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { packRuns } from '../pack.ts';
import { intercept, useCluster } from './testing/cluster.ts';
import { runOnCluster, study } from './testing/study.ts';

beforeEach((context) => requireCompiler(context));

describe('on a one-node cluster', () => {
  useCluster();

  it('a node needs neither a compiler nor the cache of the host that submits', async () => {
    intercept('sbatch', `export CXX=no-such-compiler CACHECUP_CACHE=${scratchFolder()}`);
    const folder = study(['plain'], { policies: [writeEntry({})] });
    expect((await runOnCluster(folder)).failures).toEqual([]);
    expect(readFileSync(join(folder, 'out', 'runs.csv'), 'utf8')).toContain('entry');
  });
});

it('an entry that is edited before its turn to be submitted fails only its own runs', async () => {
  const [config, entry] = [kitConfig('config1'), writeEntry({})];
  const policy = await resolvePolicy(entry);
  writeFileSync(entry, '// edited');
  const [{ request }] = await packRuns([{ request: { policy, config } }], scratchFolder());
  await expect(loadPolicy(request.policy, { config, seed: 0 })).rejects.toThrow('changed after the command started');
});

it("a screening's entries are packed too", async () => {
  const [config, folder] = [kitConfig('config1'), scratchFolder()];
  const [lru, policy] = [await resolvePolicy('lru'), await resolvePolicy(writeEntry({}))];
  const [run] = await packRuns([{ request: { policy: lru, config }, screening: { replays: [{ policy }] } }], folder);
  expect(run.request.policy).toEqual(lru);
  expect(readdirSync(folder).map((name) => join(folder, name))).toEqual([
    run.screening.replays[0].policy.packed.library,
  ]);
});
