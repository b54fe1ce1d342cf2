import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../harness/base/paths.ts';
import { allBuiltIns, findBuiltIn } from '../harness/loaders/built-in/registry.ts';
import { resolvePolicy } from '../harness/loaders/resolve.ts';
import { extendConfig, kitConfig } from '../harness/machines/crc2/config/kit-configs.ts';
import { crc2 } from '../harness/machines/crc2/model.ts';
import { simulate } from '../harness/simulate/simulate.ts';

// Stored runs are keyed by versions, not by code, so a count may be added here but never changed.
const PINNED = JSON.parse(readFileSync(packagePath('policies/pinned-counts.json'), 'utf8'));
const ADVICE =
  "A change of behaviour needs a new version: the policy's, the machine's, or also LIBRARY_VERSION if a shared part " +
  'changed. Raise it, then add the line to pinned-counts.json';

// The caches are small so that a short run fills them many times.
const small = (name, changes) => extendConfig(kitConfig(name), { l2: { sets: 64 }, llc: { sets: 256 }, ...changes });
const traces = ['pagerank', 'hashjoin'].map((name) => packagePath(`traces/${name}.trace.xz`));
const WORKLOADS = [
  { config: small('config2'), traces: traces.slice(0, 1), warmup: 50_000, instructions: 150_000 },
  { config: small('config1', { cores: 2 }), traces, warmup: 10_000, instructions: 60_000 },
];

/** At their defaults these would not reach the end of an interval. */
const SHORT_INTERVALS = ['pac:interval=4096', 'stubborn-hl-reset-lru:interval=50000'];
const names = (await allBuiltIns()).map(({ definition }) => definition.name);

test.each([...names, ...SHORT_INTERVALS])('%s keeps the cycles and misses of its version', async (spec) => {
  const policy = await resolvePolicy(spec);
  const { version = 1 } = (await findBuiltIn(policy.source)).definition;
  const counts = [];
  for (const workload of WORKLOADS) {
    const { cores } = await simulate({ ...workload, policy });
    counts.push(...cores.flatMap(({ cycles, llc }) => [cycles, llc.load.misses]));
  }
  const key = `${spec} ${version}, machine ${crc2.version}`;
  expect(counts, `${ADVICE}: "${key}": [${counts.join(', ')}]`).toEqual(PINNED[key]);
});
