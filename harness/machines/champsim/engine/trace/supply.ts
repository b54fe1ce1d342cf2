import { BLOCK_INSTRUCTIONS, Operand, PageField } from '../../../../trace/decoded/block';
import { ahead, allocate, allocateRows, Cells } from '../../../shared/engine/storage';
import { MOST_OPERANDS } from '../core/instruction';
import { PAGE_BITS } from '../units';
import { interpret, Shape } from './shapes';

const MOST_PAGES = (2 * MOST_OPERANDS + 1) * BLOCK_INSTRUCTIONS;

/** The block of the trace that is being read, which the host copies in, and how far it has been used. */
@unmanaged
export class Supply {
  instructions: Cells<u16>;
  operands: Cells<u32>;
  shapes: Shape;
  pages: Cells<i32>;
  /** Each instruction's history word. They stay 0 unless the policy needs them. */
  histories: Cells<i32>;
  length: i32;
  nextInstruction: i32;
  nextOperand: i32;

  static create(): Supply {
    const supply = allocate<Supply>(offsetof<Supply>());
    supply.instructions = Cells.allocate<u16>(BLOCK_INSTRUCTIONS);
    supply.operands = Cells.allocate<u32>(2 * MOST_OPERANDS * BLOCK_INSTRUCTIONS);
    supply.shapes = allocateRows<Shape>(BLOCK_INSTRUCTIONS);
    supply.pages = Cells.allocate<i32>(MOST_PAGES * PageField.Count);
    supply.histories = Cells.allocate<i32>(BLOCK_INSTRUCTIONS);
    return supply;
  }

  start(instructionCount: i32, shapeCount: i32): void {
    for (let shape = 0; shape < shapeCount; shape++) interpret(ahead(this.shapes, shape));
    this.length = instructionCount;
    this.nextInstruction = 0;
    this.nextOperand = 0;
  }

  /** The next load's or store's. ASIDs are ignored. */
  takeAddress(): u64 {
    const word = this.operands[this.nextOperand++];
    const row = changetype<usize>(this.pages) + (word >> Operand.PageShift) * PageField.Count * sizeof<i32>();
    return (load<u64>(row) << PAGE_BITS) | (word & Operand.OffsetMask);
  }
}
