import { BLOCK_INSTRUCTIONS, type Block } from './block.ts';

/** Part of every stored segment's name. Raise it with any change to `Block` or to the layout below. */
export const SEGMENT_VERSION = 2;

/** A segment is the run of blocks that one cache file holds. Only a trace's last is shorter, and may be empty. */
export const SEGMENT_BLOCKS = 8;
export const SEGMENT_INSTRUCTIONS = SEGMENT_BLOCKS * BLOCK_INSTRUCTIONS;

/** Each block is four lengths and then its four arrays, padded to whole words. The pieces are views of the blocks. */
export function encodeSegment(blocks: readonly Block[]): Uint8Array[] {
  const arrays = blocks.flatMap(({ operands, shapes, pages, instructions }) => [
    Int32Array.of(operands.length, shapes.length, pages.length, instructions.length),
    operands,
    shapes,
    pages,
    instructions,
    new Uint16Array(instructions.length % 2),
  ]);
  return arrays.flatMap((array) =>
    array.length > 0 ? [new Uint8Array(array.buffer, array.byteOffset, array.byteLength)] : [],
  );
}

/** The blocks are views of `bytes`, which must be word-aligned. */
export function decodeSegment(bytes: Uint8Array): Block[] {
  const blocks: Block[] = [];
  let offset = bytes.byteOffset;
  const takeWords = (length: number): Int32Array => {
    const words = new Int32Array(bytes.buffer, offset, length);
    offset += words.byteLength;
    return words;
  };
  while (offset < bytes.byteOffset + bytes.length) {
    const [operandCount, shapeWords, pageWords, instructionCount] = takeWords(4);
    const [operands, shapes, pages] = [operandCount, shapeWords, pageWords].map(takeWords);
    const { buffer, byteOffset } = takeWords(Math.ceil(instructionCount / 2));
    blocks.push({ instructions: new Uint16Array(buffer, byteOffset, instructionCount), operands, shapes, pages });
  }
  return blocks;
}
