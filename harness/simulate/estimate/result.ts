import type { ReplayResult } from '../../llc/stream/replay.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { type RunResult, withRates } from '../result.ts';
import { costOf, type Pricing } from './pricing.ts';

/** A replay in the shape of a run, so that it is scored as one. Its cycles are estimates; a small cache has none. */
export interface ScreenedResult extends RunResult, Pick<ReplayResult, 'demands' | 'demandMisses' | 'occupancy'> {
  /** Measured, all cores together. */
  readonly instructions: number;
  readonly wrappedCores: readonly number[];
  /** Of its ledger. Null if unbounded. */
  readonly bits: number | null;
}

interface Parts {
  readonly seed: number;
  readonly facts: RunFacts;
  readonly replayed: ReplayResult;
  /** What the rough machine counted for each core. */
  readonly costs: readonly Float64Array[] | undefined;
  readonly pricings: readonly Pricing[];
}

/** No core of either machine is this wide, so only a wild estimate is changed. */
const MOST_IPC = 8;

export function screenedResult({ seed, facts, replayed, costs, pricings }: Parts): ScreenedResult {
  const { baseline, instructions, wrappedCores } = facts;
  const { llc, bits, ...counts } = replayed;
  const totals =
    baseline && costs
      ? baseline.cores.map(({ instructions, wraps }, core) => {
          const { base, prices } = pricings[core];
          const cycles = Math.max(base + costOf(costs[core], prices), instructions / MOST_IPC);
          return { instructions, cycles: Math.max(1, Math.round(cycles)), llc: llc[core], wraps };
        })
      : [];
  const cores = totals.map(withRates);
  return { seed, cores, totals, ...counts, instructions, wrappedCores, bits: Number.isFinite(bits) ? bits : null };
}
