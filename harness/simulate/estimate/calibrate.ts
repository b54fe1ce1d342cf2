import { buildPolicy } from '../../llc/build.ts';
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
import { Cost, CYCLES_PER_UNIT } from './rough/costs.ts';
import { RoughMachine } from './rough/rough-machine.ts';

const PACING_ROUNDS = 4;
/** Above 1, since a core that waits for memory feels only part of a change of pace. */
const PACING_GAIN = 1.2;
const LEAST_PACE = 0.4;

/** The cycles of each window under the probe, by core. */
export async function timeProbe(workload: Workload, observer?: RunObserver): Promise<number[][]> {
  const { config, instructions } = workload;
  const timeline = new Timeline(config.cores, instructions);
  await simulateBuilt(workload, (clock) => buildPolicy(probe, { config, clock }), timeline.follow(observer));
  return timeline.cycles();
}

type ByWindow = readonly (readonly number[])[];

/** The paces at which each of the rough machine's windows would come nearer to the timed run's. */
function repace(paces: ByWindow, counts: readonly Float64Array[], { windowCycles, windowEnds }: BaselineRun): ByWindow {
  return paces.map((corePaces, core) =>
    corePaces.map((pace, window) => {
      const nominal = Math.max(1, windowEnds[core][window] - (windowEnds[core][window - 1] ?? 0));
      const rough = counts[core][window * Cost.Count + Cost.Time] * CYCLES_PER_UNIT;
      return Math.max(LEAST_PACE, pace + (PACING_GAIN * (windowCycles[core][window] - rough)) / nominal);
    }),
  );
}

/** Paces the rough machine by LRU's run, and prices its counts by how the probe's run differs from that. */
export async function calibrate(stream: LlcStream, lruRun: BaselineRun, probeCycles: ByWindow): Promise<Pricing[]> {
  const baseline = await baselinePolicy();
  let paces: ByWindow = lruRun.windowEnds.map((ends) => ends.map(() => 1));
  const countsOf = (definition: PolicyDefinition): Float64Array[] => {
    const listener = new RoughMachine(stream.config, lruRun, paces);
    replay(stream, definition, { listener });
    return listener.finish();
  };
  for (let round = 0; round < PACING_ROUNDS; round++) paces = repace(paces, countsOf(baseline), lruRun);
  const [lru, probed] = [countsOf(baseline), countsOf(probe)];
  return probeCycles.map((cycles, core) => {
    const changes = Array.from(probed[core], (count, place) => count - lru[core][place]);
    const differences = cycles.map((windowCycles, window) => ({
      counts: changes.slice(window * Cost.Count, (window + 1) * Cost.Count),
      cycles: windowCycles - lruRun.windowCycles[core][window],
    }));
    const prices = fitPrices(differences);
    return { paces: paces[core], base: lruRun.cores[core].cycles - costOf(lru[core], prices), prices };
  });
}
