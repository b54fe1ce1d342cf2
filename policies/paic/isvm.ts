import type { Storage, Table } from 'cachecup/policy';
import { FEATURE_BITS } from './pc-history.ts';

const WEIGHTS_A_ROW = 1 << FEATURE_BITS;

export interface IsvmShape {
  readonly rows: number;
  /** How many 4-bit features are packed into the `features` that the methods take. */
  readonly featureCount: number;
  /** Training stops pushing a score that is already past this, on either side of 0. */
  readonly margin: number;
}

/** Integer support vector machines, one a row. Each feature picks a weight; one picked twice counts once. */
export class Isvm {
  private readonly weights: Table;

  constructor(
    storage: Storage,
    private readonly shape: IsvmShape,
  ) {
    const entries = shape.rows * WEIGHTS_A_ROW;
    this.weights = storage.table('ISVM weight', { entries, bits: 8, signed: true, saturate: true });
  }

  score(row: number, features: number): number {
    let score = 0;
    for (let picked = this.pick(features); picked !== 0; picked &= picked - 1) {
      score += this.weights.get(row * WEIGHTS_A_ROW + lowestBit(picked));
    }
    return score;
  }

  train(row: number, features: number, label: 1 | -1): void {
    if (label * this.score(row, features) > this.shape.margin) return;
    for (let picked = this.pick(features); picked !== 0; picked &= picked - 1) {
      this.weights.add(row * WEIGHTS_A_ROW + lowestBit(picked), label);
    }
  }

  /** A bit for each weight that is picked. */
  private pick(features: number): number {
    let picked = 0;
    for (let place = 0; place < this.shape.featureCount; place++) {
      picked |= 1 << ((features >> (place * FEATURE_BITS)) & (WEIGHTS_A_ROW - 1));
    }
    return picked;
  }
}

function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
