import { replay } from '../../llc/stream/replay.ts';
import { type BuiltIn, findBuiltIn } from '../../loaders/built-in/registry.ts';
import { kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import { withLlcStream } from '../../simulate/capture/open.ts';
import { measurable } from '../record/read-ahead.ts';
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

/** The misses that `screen` counts, without the timed runs of its estimates. */
export function measure(trace: string, window: number): Promise<Measured> {
  const warmup = Math.floor(window / 4);
  const workload = { config: kitConfig('config1'), traces: [trace], warmup, instructions: measurable(window - warmup) };
  return withLlcStream(workload, async (stream) => {
    const mpkiOf = async (policy: string): Promise<number> => {
      const { demandMisses } = replay(stream, ((await findBuiltIn(policy)) as BuiltIn).definition);
      return Number(((1000 * demandMisses) / stream.index.instructions).toFixed(2));
    };
    return { window, lru: await mpkiOf('lru'), belady: await mpkiOf('belady') };
  });
}

export function isAsExpected(measured: Mpki, expected: Mpki): boolean {
  return (['lru', 'belady'] as const).every(
    (key) => Math.abs(measured[key] - expected[key]) <= TOLERANCE * expected[key],
  );
}
