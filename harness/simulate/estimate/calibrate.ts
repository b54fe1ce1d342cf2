import { replay } from '../../llc/stream/replay.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import type { BaselineRun, ByWindow } from '../../llc/stream/stream-file.ts';
import { baselinePolicy } from '../capture/llc-requests.ts';
import type { Calibration } from './calibration.ts';
import { RoughMachine } from './rough/rough-machine.ts';

const PACING_ROUNDS = 4;
/** Above 1, since a core that waits for memory feels only part of a change of pace. */
const PACING_GAIN = 1.2;
const LEAST_PACE = 0.4;

/** The paces at which each of the rough machine's windows would come nearer to the timed run's. */
function repace(paces: ByWindow, machine: RoughMachine, { windowCycles, windowEnds }: BaselineRun): ByWindow {
  return machine.finish().map((core, id) =>
    paces[id].map((pace, window) => {
      const nominal = Math.max(1, windowEnds[id][window] - (windowEnds[id][window - 1] ?? 0));
      const shortfall = windowCycles[id][window] - core.windowCycles[window];
      return Math.max(LEAST_PACE, pace + (PACING_GAIN * shortfall) / nominal);
    }),
  );
}

/** Fits the rough machine to the run that made the stream. No other policy's run is used. */
export async function calibrate(stream: LlcStream, lruRun: BaselineRun): Promise<Calibration[]> {
  const lru = await baselinePolicy();
  const timedAt = (paces: ByWindow): RoughMachine => {
    const listener = new RoughMachine(stream.config, lruRun.windowEnds, paces);
    replay(stream, lru, { listener });
    return listener;
  };
  let paces: ByWindow = lruRun.windowEnds.map((ends) => ends.map(() => 1));
  for (let round = 0; round < PACING_ROUNDS; round++) paces = repace(paces, timedAt(paces), lruRun);
  return timedAt(paces)
    .finish()
    .map(({ cycles }, core) => ({ paces: paces[core], scale: lruRun.cores[core].cycles / cycles }));
}
