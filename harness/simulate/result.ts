import type { Conduct } from '../loaders/conduct.ts';
import type { CoreCounts, MachineEvent } from '../machines/result.ts';

export interface CoreResult extends CoreCounts {
  readonly ipc: number;
  /** LLC load and RFO misses for each 1000 instructions. */
  readonly demandMpki: number;
}

export interface RunResult {
  readonly seed: number;
  readonly cores: readonly CoreResult[];
  /** Each core at the end of the run: a finished core keeps running. */
  readonly totals: readonly CoreCounts[];
  /** The policy's own counters, warm-up included. */
  readonly statistics: Readonly<Record<string, number>>;
  /** For the budget's review. A built-in has one only if it is marked. */
  readonly conduct?: Conduct;
}

export type RunObserver = (event: MachineEvent) => void;

export function withRates(counts: CoreCounts): CoreResult {
  const { instructions, cycles } = counts;
  const llc = counts.llcAtFinish ?? counts.llc;
  return {
    ...counts,
    ipc: instructions / cycles,
    demandMpki: (1000 * (llc.load.misses + llc.rfo.misses)) / instructions,
  };
}
