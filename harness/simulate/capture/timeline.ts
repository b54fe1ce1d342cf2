import type { BaselineRun } from '../../llc/stream/stream-file.ts';
import { TO_THE_END } from '../../machines/model.ts';
import type { MachineEvent } from '../../machines/result.ts';
import type { RunObserver } from '../result.ts';

const MOST_WINDOWS = 512;
/** Several times a reorder buffer, so that a miss and its stall mostly fall into one window. */
const SHORTEST_WINDOW = 4000;
/** For a run to the end of its trace. Whatever lies beyond it falls into the last window. */
const ASSUMED_LENGTH = 100_000_000;

/** Notes how many cycles each core of a run takes for each window, real and nominal. */
export class Timeline {
  private readonly interval: number;
  private readonly count: number;
  /** For each core, the cycles from the start of its measurement to the end of each window. */
  private readonly ends: number[][];
  private readonly nominalEnds: number[][];

  constructor(
    cores: number,
    measured: number,
    private readonly nominalNow: (core: number) => number,
  ) {
    const instructions = measured === TO_THE_END ? ASSUMED_LENGTH : measured;
    this.count = Math.max(1, Math.min(MOST_WINDOWS, Math.floor(instructions / SHORTEST_WINDOW)));
    this.interval = Math.ceil(instructions / this.count);
    this.ends = Array.from({ length: cores }, () => []);
    this.nominalEnds = this.ends.map(() => []);
  }

  /** The options for the run to follow. */
  follow(observer?: RunObserver): { interval: number; observer: RunObserver } {
    return {
      interval: this.interval,
      observer: (event) => {
        this.observe(event);
        observer?.(event);
      },
    };
  }

  private observe(event: MachineEvent): void {
    if (event.kind === 'interval' && this.ends[event.core].length < this.count - 1) this.endWindow(event);
    // A run to the end of a trace may finish before its last window.
    while (event.kind === 'finish' && this.ends[event.core].length < this.count) this.endWindow(event);
  }

  private endWindow({ core, cycles }: { readonly core: number; readonly cycles: number }): void {
    this.ends[core].push(cycles);
    this.nominalEnds[core].push(Math.round(this.nominalNow(core)));
  }

  windows(): Pick<BaselineRun, 'windowCycles' | 'windowEnds'> {
    const windowCycles = this.ends.map((ends) => ends.map((end, window) => end - (ends[window - 1] ?? 0)));
    return { windowCycles, windowEnds: this.nominalEnds };
  }
}
