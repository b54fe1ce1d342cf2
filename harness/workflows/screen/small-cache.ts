import { InputError } from '../../base/errors.ts';
import { REGION_BYTES } from '../../simulate/capture/loads-and-stores.ts';

/** A cache that stands alone and sees every load and store. */
export interface SmallCache {
  readonly sets: number;
  readonly ways: number;
  readonly lineBytes: number;
}

const MOST_WAYS = 1024;
const MOST_LINE_BYTES = 4096;
const MOST_LINES = 2 ** 22;

/** Reads `1x8x32`: sets, ways and the bytes of a line. */
export function parseSmallCache(text: string): SmallCache {
  const match = /^(\d+)x(\d+)x(\d+)$/i.exec(text.trim());
  if (!match) throw new InputError(`small cache: "${text}" is not SETSxWAYSxBYTES. 8 lines of 32 B are 1x8x32.`);
  const [sets, ways, lineBytes] = match.slice(1).map(Number);
  return { sets, ways, lineBytes };
}

export function checkSmallCache({ sets, ways, lineBytes }: SmallCache): void {
  const isPowerOfTwo = (value: number): boolean => value >= 1 && Number.isInteger(Math.log2(value));
  const rules: [boolean, string][] = [
    [isPowerOfTwo(sets), 'the sets must be a power of two'],
    [Number.isInteger(ways) && ways >= 1 && ways <= MOST_WAYS, `the ways must be from 1 to ${MOST_WAYS}`],
    [
      isPowerOfTwo(lineBytes) && lineBytes <= MOST_LINE_BYTES,
      `a line's bytes must be a power of two up to ${MOST_LINE_BYTES}`,
    ],
    [sets * lineBytes <= REGION_BYTES, `sets x bytes must be at most ${REGION_BYTES}`],
    [sets * ways <= MOST_LINES, `sets x ways must be at most ${MOST_LINES}`],
  ];
  const broken = rules.find(([holds]) => !holds);
  if (broken) throw new InputError(`small cache ${sets}x${ways}x${lineBytes}: ${broken[1]}.`);
}
