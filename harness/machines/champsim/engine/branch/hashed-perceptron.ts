import { allocate, Cells } from '../../../shared/engine/storage';
import { train } from './weights';

const TABLES = 16;
const INDEX_BITS = 12;
const INDEX_MASK = (1 << INDEX_BITS) - 1;
const HISTORY_LENGTHS = changetype<Cells<u8>>(
  memory.data<u8>([0, 3, 4, 6, 8, 10, 14, 19, 26, 36, 49, 67, 91, 125, 170, 232]),
);
const OUTCOMES = 256;
const FIRST_THETA = 10;
const THETA_SPEED = 18;

@unmanaged
export class HashedPerceptron {
  private weights: Cells<i8>;
  /** For each table, the XOR of its history's 12-bit pieces. */
  private folds: Cells<i32>;
  /** A ring of the latest outcomes. */
  private outcomes: Cells<u8>;
  private branches: i32;
  private theta: i32;
  private thetaDrift: i32;

  static create(): HashedPerceptron {
    const predictor = allocate<HashedPerceptron>(offsetof<HashedPerceptron>());
    predictor.weights = Cells.allocate<i8>(TABLES << INDEX_BITS);
    predictor.folds = Cells.allocate<i32>(TABLES);
    predictor.outcomes = Cells.allocate<u8>(OUTCOMES);
    predictor.theta = FIRST_THETA;
    return predictor;
  }

  predictAndLearn(pc: u64, isTaken: bool): bool {
    let sum = 0;
    for (let table = 0; table < TABLES; table++) sum += this.weights[this.indexOf(table, pc)];
    const answer = sum >= 1;
    if (answer !== isTaken || abs(sum) < this.theta) {
      for (let table = 0; table < TABLES; table++) train(this.weights, this.indexOf(table, pc), isTaken);
      this.moveTheta(answer !== isTaken ? 1 : -1);
    }
    this.shiftHistory(isTaken);
    return answer;
  }

  private indexOf(table: i32, pc: u64): i32 {
    return (table << INDEX_BITS) | ((i32(pc) ^ this.folds[table]) & INDEX_MASK);
  }

  private moveTheta(step: i32): void {
    this.thetaDrift += step;
    if (abs(this.thetaDrift) < THETA_SPEED) return;
    this.theta += step;
    this.thetaDrift = 0;
  }

  /** A shift rotates each fold. The newest outcome comes in, and the one that is now too old goes out. */
  private shiftHistory(isTaken: bool): void {
    const newest = ++this.branches;
    this.outcomes[newest & (OUTCOMES - 1)] = u8(isTaken);
    for (let table = 1; table < TABLES; table++) {
      const length = u32(HISTORY_LENGTHS[table]);
      const leaving = i32(this.outcomes[(newest - length) & (OUTCOMES - 1)]) << (length % INDEX_BITS);
      const fold = this.folds[table];
      this.folds[table] = (((fold << 1) | (fold >> (INDEX_BITS - 1))) & INDEX_MASK) ^ i32(isTaken) ^ leaving;
    }
  }
}
