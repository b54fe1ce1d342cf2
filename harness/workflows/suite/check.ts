import { measurable } from '../record/read-ahead.ts';
import { screen } from '../screen/screen.ts';
import type { Mpki, Recipe } from './recipes.ts';

/** Demand MPKI on config1, over a trace's first `window` instructions, of which a quarter warm up. */
export interface Measured extends Mpki {
  readonly window: number;
}

/** Other package versions and processors move the figures a little. */
export const TOLERANCE = 0.25;

/** What is expected of the longest stated window that fits in the trace. */
export function expectedOf({ expected }: Recipe, instructions: number): Measured | undefined {
  return expected.filter(({ window }) => window <= instructions).sort((one, other) => other.window - one.window)[0];
}

export async function measure(trace: string, window: number): Promise<Measured> {
  const warmup = Math.floor(window / 4);
  const { rows } = await screen({ traces: [trace], warmup, instructions: measurable(window - warmup) });
  const [lru, belady] = rows.map(({ demandMpki }) => Number(demandMpki.toFixed(2)));
  return { window, lru, belady };
}

export function isAsExpected(measured: Mpki, expected: Mpki): boolean {
  return (['lru', 'belady'] as const).every(
    (key) => Math.abs(measured[key] - expected[key]) <= TOLERANCE * expected[key],
  );
}
