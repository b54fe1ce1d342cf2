import { Memo } from '../../base/memo.ts';
import type { MissTally, Windows } from '../../llc/stream/miss-tally.ts';

/** Part of the key of every screened result. Raise it when a replay or an estimate can come out otherwise. */
export const SCREENING_VERSION = 1;

/** How one core's cycles follow from a replay: `base`, plus a price for each thing that the tally counts. */
export interface Pricing {
  readonly base: number;
  readonly prices: readonly number[];
}

/** A `Pricing` for each core of the workload whose stream has this name. */
export function pricingMemo(streamName: string): Memo<Pricing[]> {
  return new Memo('estimates', [SCREENING_VERSION, streamName]);
}

export function costOf(tally: MissTally, { count }: Windows, core: number, prices: readonly number[]): number {
  let cycles = 0;
  for (let window = 0; window < count; window++) {
    const counts = tally.window(core, window);
    for (let cost = 0; cost < prices.length; cost++) cycles += prices[cost] * counts[cost];
  }
  return cycles;
}
