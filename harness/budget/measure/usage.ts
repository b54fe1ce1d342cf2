/** In a doubly linked list. */
const POINTERS_PER_LINK = 2;

/** State that was seen to change, less any of it that was wiped with no change of decision. */
export interface Usage {
  readonly symbol: string;
  /** The bits that were seen to carry information. No true declaration is smaller. */
  readonly seenBits: number;
  /** A size to declare, which also allows for entries that the run did not reach. */
  readonly entries: number;
  readonly bits: number;
  /** For a variable, whose type is known: how many elements it has, and the bits seen in the widest. */
  readonly elements?: { readonly count: number; readonly widest: number };
  /** For a table that only some sets use, how many do. */
  readonly sampledSets?: number;
  /** For the items of a container: how many there were, and their bytes. A node is an item in a block of its own. */
  readonly items?: { readonly count: number; readonly bytes: number; readonly areNodes: boolean };
  /** It is in random engines, of which there are too many to be free. */
  readonly isEngine?: boolean;
}

/** Pointers that move are state even when nothing else changes, as in a list kept in LRU order. */
export function usageOfPointers(symbol: string, moved: number): Usage[] {
  return moved === 0 ? [] : [{ symbol, seenBits: Math.ceil(moved / POINTERS_PER_LINK), entries: moved, bits: 1 }];
}

export function seenBitsOf(usages: readonly Usage[]): number {
  return usages.reduce((sum, { seenBits }) => sum + seenBits, 0);
}

export function powerOfTwoFrom(count: number): number {
  return 2 ** Math.ceil(Math.log2(count));
}
