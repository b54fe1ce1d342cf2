import { ahead, allocate, allocateRows, Cells } from '../../../shared/engine/storage';
import { train } from './weights';

const ROWS: u64 = 163;
const HISTORY_BITS = 24;
/** A row's weights, and then its bias. */
const ROW_LENGTH = HISTORY_BITS + 1;
const THETA = 60;
const MOST_GUESSES = 100;
const GUESS_RING = 128;

@unmanaged
class Guess {
  pc: u64;
  output: i32;
  history: i32;
}

@unmanaged
export class Perceptron {
  private weights: Cells<i8>;
  private guesses: Guess;
  private guessesEnd: i32;
  private guessCount: i32;
  private guessedHistory: i32;
  private trueHistory: i32;

  static create(): Perceptron {
    const predictor = allocate<Perceptron>(offsetof<Perceptron>());
    predictor.weights = Cells.allocate<i8>(i32(ROWS) * ROW_LENGTH);
    predictor.guesses = allocateRows<Guess>(GUESS_RING);
    return predictor;
  }

  /** Every instruction comes here, branch or not, and shifts the guessed history. */
  predict(pc: u64): bool {
    const row = rowOf(pc);
    const history = this.guessedHistory;
    let output = i32(this.weights[row + HISTORY_BITS]);
    for (let bit = 0; bit < HISTORY_BITS; bit++)
      output += i32(this.weights[row + bit]) * (2 * ((history >> bit) & 1) - 1);
    this.guessesEnd++;
    this.guessCount = min(this.guessCount + 1, MOST_GUESSES);
    const guess = this.guessOfAge(0);
    guess.pc = pc;
    guess.output = output;
    guess.history = history;
    this.guessedHistory = (history << 1) | i32(output >= 0);
    return output >= 0;
  }

  /** It uses the oldest guess for this pc, which has just been predicted. */
  learn(pc: u64, isTaken: bool): void {
    let age = this.guessCount - 1;
    while (this.guessOfAge(age).pc !== pc) age--;
    const output = this.guessOfAge(age).output;
    const history = this.guessOfAge(age).history;
    this.removeGuess(age);
    this.trueHistory = (this.trueHistory << 1) | i32(isTaken);
    const wasWrong = output >= 0 !== isTaken;
    if (wasWrong) this.guessedHistory = this.trueHistory;
    if (!wasWrong && abs(output) > THETA) return;
    const row = rowOf(pc);
    train(this.weights, row + HISTORY_BITS, isTaken);
    for (let bit = 0; bit < HISTORY_BITS; bit++)
      train(this.weights, row + bit, ((history >> bit) & 1) === i32(isTaken));
  }

  private guessOfAge(age: i32): Guess {
    return ahead(this.guesses, (this.guessesEnd - 1 - age) & (GUESS_RING - 1));
  }

  private removeGuess(removed: i32): void {
    for (let age = removed; age > 0; age--) {
      memory.copy(
        changetype<usize>(this.guessOfAge(age)),
        changetype<usize>(this.guessOfAge(age - 1)),
        offsetof<Guess>(),
      );
    }
    this.guessesEnd--;
    this.guessCount--;
  }
}

function rowOf(pc: u64): i32 {
  return i32(pc % ROWS) * ROW_LENGTH;
}
