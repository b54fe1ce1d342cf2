import { buildPolicy } from '../../llc/build.ts';
import { MissTally } from '../../llc/stream/miss-tally.ts';
import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { BaselineRun } from '../../llc/stream/stream-file.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';
import { baselineOf } from '../capture/llc-requests.ts';
import { Timeline } from '../capture/timeline.ts';
import type { Workload } from '../request.ts';
import type { RunObserver } from '../result.ts';
import { simulateBuilt } from '../simulate.ts';
import { fitPrices } from './fit.ts';
import { costOf, type Pricing } from './pricing.ts';
import { probe } from './probe.ts';

/** Times the probe, and prices each core's misses from how its windows differ from LRU's. */
export async function calibrate(
  workload: Workload,
  stream: LlcStream,
  lruRun: BaselineRun,
  observer?: RunObserver,
): Promise<Pricing[]> {
  const { config, instructions } = workload;
  const { windows } = lruRun;
  const timeline = new Timeline(config.cores, instructions);
  await simulateBuilt(workload, (clock) => buildPolicy(probe, { config, clock }), timeline.follow(observer));
  const tallyOf = (definition: PolicyDefinition): MissTally => {
    const tally = new MissTally(windows);
    replay(stream, definition, { tally });
    return tally;
  };
  const [probed, lru] = [tallyOf(probe), tallyOf(await baselineOf(workload))];
  return timeline.cycles().map((cycles, core) => {
    const differences = cycles.map((probeCycles, window) => {
      const lruCounts = lru.window(core, window);
      return {
        counts: Array.from(probed.window(core, window), (count, cost) => count - lruCounts[cost]),
        cycles: probeCycles - lruRun.windowCycles[core][window],
      };
    });
    const prices = fitPrices(differences, config);
    return { base: lruRun.cores[core].cycles - costOf(lru, windows, core, prices), prices };
  });
}
