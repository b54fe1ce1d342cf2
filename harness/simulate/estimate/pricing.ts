import { Memo } from '../../base/memo.ts';
import { Cost } from './rough/costs.ts';

/** Part of the key of every screened result. Raise it when a replay or an estimate can come out otherwise. */
export const SCREENING_VERSION = 2;

/** How one core's cycles follow from a replay: `base`, plus a price for each thing that the rough machine counts. */
export interface Pricing {
  /** For each window, the cycles that a nominal cycle takes. */
  readonly paces: readonly number[];
  readonly base: number;
  readonly prices: readonly number[];
}

/** A `Pricing` for each core of the workload whose stream has this name. */
export function pricingMemo(streamName: string): Memo<Pricing[]> {
  return new Memo('estimates', [SCREENING_VERSION, streamName]);
}

/** `counts` is by window, then `Cost`. */
export function costOf(counts: Float64Array, prices: readonly number[]): number {
  return counts.reduce((cycles, count, place) => cycles + count * prices[place % Cost.Count], 0);
}
