import { seededRandom } from '../../policy/random.ts';
import type { Interval } from './scores.ts';

const RESAMPLES = 2000;
const TAIL = 0.025;
const BOOTSTRAP_SEED = 1;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(sum(values.map(Math.log)) / values.length);
}

/** The 95% percentile bootstrap interval of the geometric mean. The seed is fixed, so rivals get the same resamples. */
export function bootstrapInterval(values: readonly number[]): Interval {
  const logs = Float64Array.from(values, Math.log);
  const random = seededRandom(BOOTSTRAP_SEED);
  const means = new Float64Array(RESAMPLES);
  for (let resample = 0; resample < RESAMPLES; resample++) {
    let total = 0;
    for (let draw = 0; draw < logs.length; draw++) total += logs[random.below(logs.length)];
    means[resample] = Math.exp(total / logs.length);
  }
  means.sort();
  const outside = RESAMPLES * TAIL;
  return { low: means[outside], high: means[RESAMPLES - 1 - outside] };
}
