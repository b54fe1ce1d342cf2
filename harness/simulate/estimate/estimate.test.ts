import { expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { COSTS, Cost } from '../../llc/stream/miss-tally.ts';
import { extendConfig, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { configFromJson } from '../../machines/load-config.ts';
import { seededRandom } from '../../policy/random.ts';
import { run } from '../../workflows/run.ts';
import { screen } from '../../workflows/screen/screen.ts';
import { fitPrices } from './fit.ts';

it('finds the prices that explain the windows, and keeps the usual one where they say nothing', () => {
  const random = seededRandom(1);
  const differences = Array.from({ length: 500 }, () => {
    const counts = new Array(COSTS).fill(0);
    counts[Cost.Load] = random.below(400) - 200;
    counts[Cost.DirtyEviction] = random.below(400) - 200;
    return { counts, cycles: 70 * counts[Cost.Load] + 9 * counts[Cost.DirtyEviction] };
  });
  const config = kitConfig('config1');
  const prices = fitPrices(differences, config);
  expect(Math.abs(prices[Cost.Load] - 70) + Math.abs(prices[Cost.DirtyEviction] - 9)).toBeLessThan(3);
  expect(prices[Cost.Rfo]).toBeCloseTo(config.dram.busCycles);
});

it.for([
  ['CRC-2', extendConfig(kitConfig('config1'), { l2: { sets: 64 }, llc: { sets: 256 } })],
  ['ChampSim', await configFromJson({ L2C: { sets: 64 }, LLC: { sets: 256 } }, 'small.json')],
])("on %s's machine, gives LRU's IPC exactly and most of another policy's effect", async ([, config]) => {
  const workload = {
    config,
    traces: [packagePath('traces/pagerank.trace.xz')],
    warmup: 200_000,
    instructions: 1_000_000,
  };
  const [lru, other] = (await screen({ ...workload, policies: ['ship-pp'] })).rows;
  const [lruIpc, otherIpc] = await Promise.all(
    ['lru', 'ship-pp'].map(async (policy) => (await run({ ...workload, policy })).cores[0].ipc),
  );
  const gain = otherIpc / lruIpc - 1;
  expect(lru.estimatedIpc).toBe(lruIpc);
  expect(Math.abs(gain)).toBeGreaterThan(0.01);
  expect(Math.abs(other.estimatedSpeedup - 1 - gain)).toBeLessThan(Math.abs(gain) / 3);
});
