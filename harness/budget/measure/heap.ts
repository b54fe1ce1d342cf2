// The heap has no types, so an element of a block is the shortest pattern that its changes repeat.
import type { HeapBlock } from '../../loaders/cpp/inspect/survey.ts';
import { ChangedBits } from './bits.ts';
import { type Region, WORD } from './memory.ts';
import type { Shape } from './table.ts';

const LARGEST_ELEMENT = 128;
/** A longer pattern always fits a little better by chance. */
const PATTERN_TOLERANCE = 1.25;
const FULL_BITS_A_BYTE = 6;

export interface Block extends HeapBlock {
  /** Into the probe's heap. */
  readonly offset: number;
}

export interface Pattern {
  readonly stride: number;
  /** In one element. */
  readonly bits: number;
}

/** The best stride among those that `fit`, and the fewest bits a byte that any of them gives. */
export function findPattern(
  fits: (stride: number) => boolean,
  widthAt: (stride: number) => number,
): Pattern & { leastDensity: number } {
  const strides = Array.from({ length: LARGEST_ELEMENT }, (_, index) => index + 1);
  const patterns = strides
    .filter((stride) => stride === 1 || fits(stride))
    .map((stride) => ({ stride, bits: widthAt(stride) }));
  const leastDensity = Math.min(...patterns.map(({ stride, bits }) => bits / stride));
  const [best] = patterns.filter(({ stride, bits }) => bits / stride <= PATTERN_TOLERANCE * leastDensity);
  return { ...best, leastDensity };
}

/** Blocks of one size, as one array, in the order in which they were made. Undefined if none has changed. */
export function shapeOfBlocks(symbol: string, region: Region, alike: readonly Block[]): Shape | undefined {
  const [{ bytes }] = alike;
  const changed = alike.filter(({ offset }) => region.bits.count(offset, bytes) > 0);
  if (changed.length === 0) return undefined;
  const whole = new ChangedBits(bytes);
  for (const { offset } of changed) region.bits.foldInto(whole, offset, bytes);
  const pattern = findPattern(
    (candidate) => bytes % candidate === 0,
    (candidate) => {
      const element = new ChangedBits(candidate);
      whole.foldInto(element, 0, bytes);
      return element.count();
    },
  );
  // Numbers that fill their type show no pattern, so whole words leave room for any of them.
  const isFull = pattern.leastDensity >= FULL_BITS_A_BYTE && WORD % pattern.stride === 0 && bytes % WORD === 0;
  const stride = isFull ? WORD : pattern.stride;
  const blocks = alike.toSorted((one, other) => one.serial - other.serial);
  return {
    symbol,
    region,
    elementBytes: stride,
    counts: [blocks.length, bytes / stride],
    isTyped: false,
    forEachElement(visit) {
      for (const { offset } of blocks) for (let at = offset; at < offset + bytes; at += stride) visit(at);
    },
  };
}
