import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { kitConfig } from '../../harness/config/kit-configs.ts';
import { packagePath } from '../../harness/paths.ts';
import type * as recordings from '../../harness/screen/recording/open.ts';
import type * as replays from '../../harness/screen/replay.ts';
import type * as baselines from '../../policies/baselines/lru.ts';

export interface ScreeningSpeed {
  /** In the recording, which is replayed several times. */
  readonly requests: number;
  readonly bytesPerRequest: number;
  /** Of CPU time, with reading the file and building the cache. */
  readonly requestsPerSecond: number;
}

function importBuilt<Module>(path: string): Promise<Module> {
  return createRequire(import.meta.url)('./native-import.cjs')(pathToFileURL(packagePath('dist', path)).href);
}

/** How fast the built code replays a trace's LLC requests through LRU on config1, over at least `total` requests. */
export async function measureScreening(
  trace = packagePath('traces', 'hashjoin.trace.xz'),
  total = 20_000_000,
): Promise<ScreeningSpeed> {
  const { withRecording } = await importBuilt<typeof recordings>('harness/screen/recording/open.js');
  const { replay } = await importBuilt<typeof replays>('harness/screen/replay.js');
  const { lru } = await importBuilt<typeof baselines>('policies/baselines/lru.js');
  const workload = { config: kitConfig('config1'), traces: [trace], warmup: 1_000_000, instructions: 2_900_000 };
  return withRecording(workload, (recording) => {
    let requests = 0;
    for (const block of recording.blocks()) requests += block.length;
    const passes = Math.ceil(total / requests);
    // Compiling is no part of the rate.
    for (let pass = 0; pass < 2; pass++) replay(recording, lru);
    const before = process.cpuUsage();
    for (let pass = 0; pass < passes; pass++) replay(recording, lru);
    const { user, system } = process.cpuUsage(before);
    const requestsPerSecond = (1e6 * passes * requests) / (user + system);
    return { requests, bytesPerRequest: recording.storedBytes / requests, requestsPerSecond };
  });
}
