import { checkEnding, shortError, withCommas } from './endings.ts';
import type { Listener } from './events.ts';
import { type PassObserver, runPass } from './pass.ts';
import type { Program } from './program.ts';

/** Equal stretches of a program, one after another. */
export interface Intervals {
  readonly start: number;
  readonly length: number;
  /** None reaches past this. */
  readonly end: number;
}

/** SimPoint's choice (Sherwood et al., ASPLOS 2002). */
const DIMENSIONS = 15;

/** A block's entry in the random projection, from -1 to 1. It is hashed, so that no matrix has to be kept. */
function projection(low: number, high: number, dimension: number): number {
  let hash = low ^ Math.imul(high * DIMENSIONS + dimension + 1, 0x9e3779b9);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) / 2 ** 31;
}

class Profiler implements Listener {
  readonly vectors: number[][] = [];
  private readonly sums = new Float64Array(DIMENSIONS);
  private instructions = 0;

  onBlock(low: number, high: number, instructions: number): void {
    for (let dimension = 0; dimension < DIMENSIONS; dimension++) {
      this.sums[dimension] += instructions * projection(low, high, dimension);
    }
    this.instructions += instructions;
  }

  onInterval(): void {
    this.vectors.push(Array.from(this.sums, (sum) => sum / Math.max(1, this.instructions)));
    this.sums.fill(0);
    this.instructions = 0;
  }
}

/** Runs a program and gives each whole interval's basic-block vector, normalised and projected. There is at least one. */
export async function profileProgram(
  program: Program,
  { start, length, end }: Intervals,
  observer: PassObserver,
): Promise<number[][]> {
  const profiler = new Profiler();
  const ending = await runPass(program, [`--intervals=${start},${length},${end}`], profiler, observer);
  checkEnding(program, ending);
  if (profiler.vectors.length === 0) {
    throw shortError(program, ending, `before its first window was over, at ${withCommas(start + length)}`);
  }
  if (ending.code !== 0) observer.onWarning?.(`${program.command[0]} ended with status ${ending.code}.`);
  return profiler.vectors;
}
