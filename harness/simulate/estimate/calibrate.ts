import { buildPolicy } from '../../llc/build.ts';
import { MissTally } from '../../llc/stream/miss-tally.ts';
import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { BaselineRun } from '../../llc/stream/stream-file.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';
import { baselinePolicy } from '../capture/llc-requests.ts';
import { Timeline } from '../capture/timeline.ts';
import type { Workload } from '../request.ts';
import type { RunObserver } from '../result.ts';
import { simulateBuilt } from '../simulate.ts';
import { fitPrices } from './fit.ts';
import { costOf, type Pricing } from './pricing.ts';
import { probe } from './probe.ts';

/** The cycles of each window under the probe, by core. */
export async function timeProbe(workload: Workload, observer?: RunObserver): Promise<number[][]> {
  const { config, instructions } = workload;
  const timeline = new Timeline(config.cores, instructions);
  await simulateBuilt(workload, (clock) => buildPolicy(probe, { config, clock }), timeline.follow(observer));
  return timeline.cycles();
}

/** Prices each core's misses from how its windows differ between the probe and LRU. */
export async function calibrate(
  workload: Workload,
  stream: LlcStream,
  lruRun: BaselineRun,
  probeCycles: readonly number[][],
): Promise<Pricing[]> {
  const { windows } = lruRun;
  const tallyOf = (definition: PolicyDefinition): MissTally => {
    const tally = new MissTally(windows);
    replay(stream, definition, { tally });
    return tally;
  };
  const [probed, lru] = [tallyOf(probe), tallyOf(await baselinePolicy())];
  return probeCycles.map((cycles, core) => {
    const differences = cycles.map((windowCycles, window) => {
      const lruCounts = lru.window(core, window);
      return {
        counts: Array.from(probed.window(core, window), (count, cost) => count - lruCounts[cost]),
        cycles: windowCycles - lruRun.windowCycles[core][window],
      };
    });
    const prices = fitPrices(differences, workload.config);
    return { base: lruRun.cores[core].cycles - costOf(lru, windows, core, prices), prices };
  });
}
