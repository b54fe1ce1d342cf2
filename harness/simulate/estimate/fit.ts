import { Matrix, solve } from 'ml-matrix';
import { COSTS, Cost } from '../../llc/stream/miss-tally.ts';
import type { Config } from '../../policy/config.ts';

/** How one window differed between two timed runs. */
export interface Difference {
  readonly counts: readonly number[];
  readonly cycles: number;
}

/** What each `Cost` is taken to be, in cycles, until the runs show otherwise. */
function usualPrices({ dram }: Config): number[] {
  const prices = new Array<number>(COSTS).fill(0);
  prices[Cost.Load] = 0.8 * dram.rowMissLatency;
  prices[Cost.NearLoad] = 0.4 * dram.rowMissLatency;
  prices[Cost.OverlappedLoad] = dram.busCycles;
  prices[Cost.Rfo] = dram.busCycles;
  prices[Cost.Prefetch] = dram.busCycles;
  return prices;
}

/** The cycles that each `Cost` adds, by least squares, drawn towards the usual prices where the windows say little. */
export function fitPrices(differences: readonly Difference[], config: Config): number[] {
  const usual = Matrix.columnVector(usualPrices(config));
  const counts = new Matrix(differences.map((difference) => [...difference.counts]));
  const unexplained = Matrix.columnVector(differences.map(({ cycles }) => cycles)).sub(counts.mmul(usual));
  const normal = counts.transpose().mmul(counts);
  const pull = 10 + (0.01 * normal.trace()) / COSTS;
  return solve(normal.add(Matrix.eye(COSTS).mul(pull)), counts.transpose().mmul(unexplained))
    .add(usual)
    .to1DArray();
}
