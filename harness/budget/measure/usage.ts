import { ChangedBits } from './bits.ts';
import { elementCount, type Field, forEachElement } from './dwarf.ts';
import type { Region } from './memory.ts';

/** In a doubly linked list. */
const POINTERS_PER_LINK = 2;

/** State that was seen to change. */
export interface Usage {
  readonly symbol: string;
  /** The bits that were seen to carry information. No true declaration is smaller. */
  readonly seenBits: number;
  /** A size to declare, which also allows for entries that the run did not reach. */
  readonly entries: number;
  readonly bits: number;
  /** For a variable, whose type is known: how many elements it has, and the bits seen in the widest. */
  readonly elements?: { readonly count: number; readonly widest: number };
}

/** Arrays are often sized for the largest config, so only the part up to the last change counts. */
function entriesInUse(field: Field, lastChange: number): number {
  if (field.dimensions.length === 0) return 1;
  const [{ count, stride }] = field.dimensions;
  const reached = Math.floor((lastChange - field.offset) / stride) + 1;
  return (elementCount(field) / count) * Math.min(count, 2 ** Math.ceil(Math.log2(reached)));
}

export function usageOfField(region: Region, field: Field): Usage[] {
  const element = new ChangedBits(field.bytes);
  let seenBits = 0;
  let widest = 0;
  let lastChange = 0;
  forEachElement(field, (offset) => {
    const bits = region.bits.count(offset, field.bytes);
    if (bits === 0) return;
    region.bits.foldInto(element, offset, field.bytes);
    seenBits += bits;
    widest = Math.max(widest, bits);
    lastChange = offset;
  });
  if (seenBits === 0) return [];
  const elements = { count: elementCount(field), widest };
  return [{ symbol: field.name, seenBits, entries: entriesInUse(field, lastChange), bits: element.count(), elements }];
}

/** Pointers that move are state even when nothing else changes, as in a list kept in LRU order. */
export function usageOfPointers(symbol: string, moved: number): Usage[] {
  return moved === 0 ? [] : [{ symbol, seenBits: Math.ceil(moved / POINTERS_PER_LINK), entries: moved, bits: 1 }];
}

export function seenBitsOf(usages: readonly Usage[]): number {
  return usages.reduce((sum, { seenBits }) => sum + seenBits, 0);
}
