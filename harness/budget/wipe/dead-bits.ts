import { WORD } from '../measure/memory.ts';
import type { Table } from '../measure/table.ts';
import type { Trimmer } from './trimmer.ts';

const LANE_BYTES = [4, 2, 1];
const MOST_LANES = 32;
/** A draft takes a number of up to this width to be narrow on purpose: in a table, and among a few lone counters. */
const [WIDEST_IN_TABLE, WIDEST_ALONE] = [16, 12];
const MOST_LONE_COUNTERS = 64;

/** The bytes of each number in an element, as a start and a length. Where its type is unknown, a proof tries each size. */
function lanesOf({ shape: { elementBytes, isTyped } }: Table, isDrafting: boolean): [number, number][] {
  if (isTyped && elementBytes <= WORD) return [[0, elementBytes]];
  const sizes = isDrafting ? LANE_BYTES.slice(0, 1) : LANE_BYTES;
  return [...new Set(sizes.map((size) => Math.min(size, elementBytes)))].flatMap((size) => {
    const starts = Array.from({ length: Math.ceil(elementBytes / size) }, (_, lane) => lane * size);
    return starts.length > MOST_LANES
      ? []
      : starts.map((start): [number, number] => [start, Math.min(size, elementBytes - start)]);
  });
}

/** The largest count from `least` to `most` that passes, or 0. No count passes if a smaller one fails. */
function mostThatPass(least: number, most: number, passes: (count: number) => boolean): number {
  if (least > most || !passes(least)) return 0;
  let [low, high] = [least, most];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (passes(middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Wipes the high bits of each number, and then the low ones, as far as no decision changes. */
export function trimBits(table: Table, trimmer: Trimmer): void {
  const folded = table.folded();
  const widestMeant = table.count > MOST_LONE_COUNTERS ? WIDEST_IN_TABLE : WIDEST_ALONE;
  const wipes = (from: number, to: number): boolean => {
    if (trimmer.isDone()) return false;
    const deadBits = table.cut.deadBits?.slice() ?? new Uint8Array(table.shape.elementBytes);
    for (let bit = from; bit < to; bit++) deadBits[bit >>> 3] |= 1 << (bit & 7);
    return trimmer.tries(table, { ...table.cut, deadBits });
  };
  for (const [start, bytes] of lanesOf(table, trimmer.isDrafting)) {
    const places = folded
      .places(start, bytes)
      .filter((bit) => !((table.cut.deadBits?.[bit >>> 3] ?? 0) & (1 << (bit & 7))));
    const { length } = places;
    if (trimmer.isDrafting && length <= widestMeant) continue;
    // A bit or two may merely not have mattered yet, which is no ground for a draft.
    const least = trimmer.isDrafting ? Math.ceil(length / 4) : 1;
    const high = mostThatPass(least, length, (count) => wipes(places[length - count], 8 * (start + bytes)));
    mostThatPass(least, length - high - 1, (count) => wipes(8 * start, places[count - 1] + 1));
  }
}
