import { Matrix, solve } from 'ml-matrix';
import { Cost, CYCLES_PER_UNIT } from './rough/costs.ts';

/** How one window differed between two timed runs. */
export interface Difference {
  readonly counts: readonly number[];
  readonly cycles: number;
}

/** How hard the prices are drawn to the rough machine's: by as much as so many misses, and by a share of all. */
const LEAST_PULL = 100;
const SHARE_OF_PULL = 0.1;

/** The cycles that each `Cost` adds, by least squares. Where the windows say little, the rough machine's time stands. */
export function fitPrices(differences: readonly Difference[]): number[] {
  const usual = Matrix.zeros(Cost.Count, 1).set(Cost.Time, 0, CYCLES_PER_UNIT);
  const counts = new Matrix(differences.map((difference) => [...difference.counts]));
  const unexplained = Matrix.columnVector(differences.map(({ cycles }) => cycles)).sub(counts.mmul(usual));
  const normal = counts.transpose().mmul(counts);
  const pull = LEAST_PULL + (SHARE_OF_PULL * normal.trace()) / Cost.Count;
  return solve(normal.add(Matrix.eye(Cost.Count).mul(pull)), counts.transpose().mmul(unexplained))
    .add(usual)
    .to1DArray();
}
