import { groupBy } from '../../base/group-by.ts';
import { ChangedBits } from './bits.ts';
import { forEachElement } from './dwarf.ts';
import { type Memory, type Region, WORD, wholeWords } from './memory.ts';
import type { Variable } from './probe.ts';
import type { Usage } from './usage.ts';

/** The symbol of heap memory that no variable points to. */
const UNOWNED = '(heap)';

/** Mirrors `Header` in include/bridge/probe.cc, in 32-bit words. */
const enum Header {
  Capacity,
  Bytes,
  Serial,
}
const HEADER_BYTES = 16;
const LARGEST_NODE = 128;
const LARGEST_ELEMENT = 64;
/** A longer pattern always fits a little better by chance. */
const PATTERN_TOLERANCE = 1.25;

export interface Block {
  readonly offset: number;
  readonly bytes: number;
  /** Counts up from the first block ever made. */
  readonly serial: number;
}

/** In order of address. */
export function liveBlocks(memory: Memory): Block[] {
  const { halves } = memory.heap;
  const blocks: Block[] = [];
  for (let at = 0, end = memory.heapUsed; at < end; at += HEADER_BYTES + halves[at / 4 + Header.Capacity]) {
    const serial = halves[at / 4 + Header.Serial];
    if (serial !== 0) blocks.push({ offset: at + HEADER_BYTES, bytes: halves[at / 4 + Header.Bytes], serial });
  }
  return blocks;
}

function blockAt(blocks: readonly Block[], offset: number): Block | undefined {
  let low = 0;
  let high = blocks.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (blocks[middle].offset + blocks[middle].bytes <= offset) low = middle + 1;
    else high = middle;
  }
  return blocks[low]?.offset <= offset ? blocks[low] : undefined;
}

/** Gives each block to the first field from which pointers lead to it. */
export function blocksByOwner(memory: Memory, variables: readonly Variable[]): Map<string, Block[]> {
  const blocks = liveBlocks(memory);
  const owners = new Map<Block, string>();
  const waiting: Block[] = [];
  const follow = (owner: string, region: Region, start: number, bytes: number): void => {
    for (let at = wholeWords(start); at + WORD <= start + bytes; at += WORD) {
      const value = region.wordAt(at);
      const block = memory.heap.holds(value) ? blockAt(blocks, value - memory.heap.address) : undefined;
      if (!block || owners.has(block)) continue;
      owners.set(block, owner);
      waiting.push(block);
    }
  };
  for (const variable of variables) {
    for (const field of variable.fields.filter(({ bytes }) => bytes >= WORD)) {
      forEachElement(field, (offset) => follow(field.name, memory.regionOf(variable), offset, field.bytes));
      for (let block = waiting.pop(); block; block = waiting.pop()) {
        follow(field.name, memory.heap, block.offset, block.bytes);
      }
    }
  }
  return groupBy(blocks, (block) => owners.get(block) ?? UNOWNED);
}

/** A small block made during the run: most likely one item of a map, set or list. */
export function isNode(block: Block, lastEarlySerial: number): boolean {
  return block.serial > lastEarlySerial && block.bytes <= LARGEST_NODE;
}

/** Nodes are as wide as they differ from each other, less the part of a key that could index a table of them. */
export function usageOfNodes(symbol: string, memory: Memory, nodes: readonly Block[]): Usage[] {
  const { heap } = memory;
  const [{ bytes }] = nodes;
  const differences = new ChangedBits(wholeWords(bytes));
  for (let word = 0; word < bytes; word += WORD) {
    const places = nodes.map(({ offset }) => offset + word).filter((at) => !memory.isPointer(heap.wordAt(at)));
    const differ = (at: number, half: number): number => heap.halves[at / 4 + half] ^ heap.halves[places[0] / 4 + half];
    for (const at of places) differences.note(word, differ(at, 0), differ(at, 1));
  }
  const treeColourBits = 1;
  const bits = Math.max(1, differences.count(0, bytes) - Math.ceil(Math.log2(nodes.length)) - treeColourBits);
  return [{ symbol, seenBits: nodes.length * bits, entries: nodes.length, bits }];
}

/** Blocks of one size. The heap has no types, so an element is the shortest pattern that their changes repeat. */
export function usageOfArrays(symbol: string, { bits }: Region, blocks: readonly Block[]): Usage[] {
  const [{ bytes }] = blocks;
  const seenBits = blocks.reduce((sum, { offset }) => sum + bits.count(offset, bytes), 0);
  if (seenBits === 0) return [];
  const strides = Array.from({ length: LARGEST_ELEMENT }, (_, index) => index + 1);
  const shapes = strides
    .filter((stride) => bytes % stride === 0)
    .map((stride) => {
      const element = new ChangedBits(stride);
      for (const { offset } of blocks) bits.foldInto(element, offset, bytes);
      return { entries: (blocks.length * bytes) / stride, bits: element.count() };
    });
  const tightest = Math.min(...shapes.map((shape) => shape.entries * shape.bits));
  const [shape] = shapes.filter((candidate) => candidate.entries * candidate.bits <= PATTERN_TOLERANCE * tightest);
  return [{ symbol, seenBits, ...shape }];
}
