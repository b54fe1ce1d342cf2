import { Cells } from '../../../shared/engine/storage';

/** Moves a weight by 1, within -128..127. */
export function train(weights: Cells<i8>, index: i32, isUp: bool): void {
  weights[index] = i8(max(-128, min(127, i32(weights[index]) + select(1, -1, isUp))));
}
