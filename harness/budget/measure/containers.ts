// A container's items come and go, so they are sized by what they hold at one moment, and not by what has changed.
import { groupBy } from '../../base/group-by.ts';
import { ChangedBits, ONES } from './bits.ts';
import { type Block, findPattern } from './heap.ts';
import { type Memory, WORD, wholeWords } from './memory.ts';
import { powerOfTwoFrom, type Usage } from './usage.ts';

/** A block this small that is made during the run is most likely one item of a map, set or list. */
export const LARGEST_NODE = 128;
const TREE_COLOUR_BITS = 1;
/** A pattern must repeat this often in the longest block. */
const FEWEST_REPEATS = 4;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Nodes are as wide as they differ from each other, less the part of a key that could index a table of them. */
function usageOfNodes(symbol: string, memory: Memory, nodes: readonly Block[]): Usage {
  const { heap } = memory;
  const [{ bytes }] = nodes;
  const differences = new ChangedBits(wholeWords(bytes));
  for (let word = 0; word < bytes; word += WORD) {
    const places = nodes.map(({ offset }) => offset + word).filter((at) => !memory.isPointer(heap.wordAt(at)));
    const differ = (at: number, half: number): number => heap.halves[at / 4 + half] ^ heap.halves[places[0] / 4 + half];
    for (const at of places) differences.note(word, differ(at, 0), differ(at, 1));
  }
  const count = nodes.length;
  const indexBits = Math.log2(powerOfTwoFrom(count));
  const bits = Math.max(1, differences.count(0, bytes) - indexBits - TREE_COLOUR_BITS);
  const items = { count, bytes: sum(nodes.map(({ heldBytes }) => heldBytes)), areNodes: true };
  return { symbol, seenBits: count * bits, entries: count, bits, items };
}

/** A copy of the items of a vector or of a deque's chunk, without their pointers. */
function contentOf(memory: Memory, { offset, usedFrom, usedTo }: Block): Uint8Array {
  const content = new Uint8Array(memory.heap.halves.buffer, offset + usedFrom, usedTo - usedFrom).slice();
  for (let at = wholeWords(usedFrom); at + WORD <= usedTo; at += WORD) {
    if (memory.isPointer(memory.heap.wordAt(offset + at))) content.fill(0, at - usedFrom, at - usedFrom + WORD);
  }
  return content;
}

/** Items are as wide as they differ from the first in their block. So what a set's history has in common is free. */
function widthOf(contents: readonly Uint8Array[], stride: number): number {
  const differences = new ChangedBits(stride);
  for (const content of contents) {
    let below = 0;
    for (let at = stride; at < content.length; at++) {
      const difference = content[at] ^ content[at % stride];
      differences.noteByte(at % stride, difference, at % stride === 0 ? 0 : below);
      below = difference;
    }
  }
  return differences.count();
}

function usageOfItems(symbol: string, memory: Memory, blocks: readonly Block[]): Usage {
  const contents = blocks.map((block) => contentOf(memory, block));
  const lengths = contents.map(({ length }) => length);
  const [bytes, longest] = [sum(lengths), lengths.reduce((most, length) => Math.max(most, length))];
  const { stride, bits, leastDensity } = findPattern(
    (candidate) => candidate * FEWEST_REPEATS <= longest && lengths.every((length) => length % candidate === 0),
    (candidate) => widthOf(contents, candidate),
  );
  // Where no pattern fits, twice the ones is nearer the truth: about half of the bits of any data are ones.
  const ones = sum(contents.map((content) => content.reduce((total, byte) => total + ONES[byte], 0)));
  const seenBits = Math.max(1, Math.floor(Math.min(bytes * leastDensity, 2 * ones)));
  const items = { count: bytes / stride, bytes, areNodes: false };
  // Each of several vectors may come to be as long as the longest.
  return { symbol, seenBits, entries: (blocks.length * longest) / stride, bits: Math.max(1, bits), items };
}

/** Of one owner's blocks that are nodes, or the storage of vectors and deques. */
export function usagesOfContainers(symbol: string, memory: Memory, blocks: readonly Block[]): Usage[] {
  const isArray = (block: Block): boolean => block.holdsItems && block.bytes > LARGEST_NODE;
  const arrays = blocks.filter((block) => isArray(block) && block.usedTo > block.usedFrom);
  const nodes = groupBy(
    blocks.filter((block) => !isArray(block)),
    ({ bytes }) => bytes,
  );
  return [
    ...[...nodes.values()].map((alike) => usageOfNodes(symbol, memory, alike)),
    ...(arrays.length > 0 ? [usageOfItems(symbol, memory, arrays)] : []),
  ];
}
