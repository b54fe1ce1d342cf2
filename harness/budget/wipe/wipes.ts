import { type Layout, WORD } from '../measure/memory.ts';
import type { Cut, Table } from '../measure/table.ts';
import type { Range } from '../measure/watcher.ts';

/** Bits of one region to put back as they were at the start. */
export class Wipes {
  /** For each word in turn: its offset, and the two halves of its mask. */
  readonly words: number[] = [];

  constructor(readonly place: Layout) {}

  /** All of the range, or the bits of `masks`, which has one for each of its bytes. */
  add(offset: number, bytes: number, masks?: Uint8Array): void {
    const { words } = this;
    for (let at = offset; at < offset + bytes; at++) {
      const mask = masks ? masks[at - offset] : 0xff;
      if (mask === 0) continue;
      const word = at - (at % WORD);
      if (words[words.length - 3] !== word) words.push(word, 0, 0);
      words[words.length - (at % WORD < 4 ? 2 : 1)] |= mask << (8 * (at % 4));
    }
  }
}

export function wipesOfRanges(ranges: readonly Range[]): Wipes[] {
  const byPlace = new Map<Layout, Wipes>();
  for (const { region, offset, bytes } of ranges) {
    const wipes = byPlace.get(region.place) ?? new Wipes(region.place);
    byPlace.set(region.place, wipes);
    wipes.add(offset, bytes);
  }
  return [...byPlace.values()];
}

export function wipesOfCut(table: Table, cut: Cut): Wipes[] {
  const { region, elementBytes } = table.shape;
  const wipes = new Wipes(region.place);
  for (const [place, element] of table.changed.entries()) {
    if (!table.isKept(element, cut)) wipes.add(table.offsets[place], elementBytes);
    else if (cut.deadBits) wipes.add(table.offsets[place], elementBytes, cut.deadBits);
  }
  return [wipes];
}
