import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../harness/base/paths.ts';
import type * as replays from '../../harness/llc/stream/replay.ts';
import { kitConfig } from '../../harness/machines/crc2/config/kit-configs.ts';
import type * as captures from '../../harness/simulate/capture/open.ts';
import type * as baselines from '../../policies/baselines/lru.ts';

export interface ScreeningSpeed {
  /** In the stream, which is replayed several times. */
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
  const { withLlcStream } = await importBuilt<typeof captures>('harness/simulate/capture/open.js');
  const { replay } = await importBuilt<typeof replays>('harness/llc/stream/replay.js');
  const { lru } = await importBuilt<typeof baselines>('policies/baselines/lru.js');
  const workload = { config: kitConfig('config1'), traces: [trace], warmup: 1_000_000, instructions: 2_900_000 };
  return withLlcStream(workload, (stream) => {
    let requests = 0;
    for (const block of stream.blocks()) requests += block.length;
    const passes = Math.ceil(total / requests);
    // Compiling is no part of the rate.
    for (let pass = 0; pass < 2; pass++) replay(stream, lru);
    const before = process.cpuUsage();
    for (let pass = 0; pass < passes; pass++) replay(stream, lru);
    const { user, system } = process.cpuUsage(before);
    const requestsPerSecond = (1e6 * passes * requests) / (user + system);
    return { requests, bytesPerRequest: stream.storedBytes / requests, requestsPerSecond };
  });
}
