import { BLOCK_INSTRUCTIONS } from '../../../../trace/decoded/block';
import { ahead, allocateRows, Cells, isBefore } from '../../../shared/engine/storage';
import { MOST_OPERANDS, Shape } from './rob';

const MOST_PAGES = (2 * MOST_OPERANDS + 1) * BLOCK_INSTRUCTIONS;

/** One of the block's pages, by the core's ids. */
@unmanaged
export class BlockPage {
  id: i32;
  /** The same page with no ASID: a load's producer is matched on the address alone. */
  addressId: i32;
}

/** The block of the trace that is being read, which the host copies in, and how far it has been used. */
export namespace supply {
  export let instructions = changetype<Cells<u16>>(0);
  export let operands = changetype<Cells<u32>>(0);
  export let shapes = changetype<Shape>(0);
  export let pages = changetype<BlockPage>(0);
  /** Each instruction's history word. They stay 0 unless the policy needs them. */
  export let histories = changetype<Cells<i32>>(0);
  export let length = 0;
  export let nextInstruction = 0;
  export let nextOperand = 0;
  /** The trace starts again with this block. */
  export let isWrapped: bool = false;

  export function build(): void {
    instructions = Cells.allocate<u16>(BLOCK_INSTRUCTIONS);
    operands = Cells.allocate<u32>(2 * MOST_OPERANDS * BLOCK_INSTRUCTIONS);
    shapes = allocateRows<Shape>(BLOCK_INSTRUCTIONS);
    pages = allocateRows<BlockPage>(MOST_PAGES);
    histories = Cells.allocate<i32>(BLOCK_INSTRUCTIONS);
  }

  export function start(instructionCount: i32, shapeCount: i32, wrapped: bool): void {
    for (let shape = shapes, end = ahead(shapes, shapeCount); isBefore(shape, end); shape = ahead(shape)) {
      shape.codePage = ahead(pages, shape.codePage).id;
    }
    length = instructionCount;
    nextInstruction = 0;
    nextOperand = 0;
    isWrapped = wrapped;
  }
}
