import { Request } from '../memory/requests';
import { Instruction, Operand } from './rob';

/** The request of a run of instructions in one page, or in one line. */
@unmanaged
export class Fetch extends Request {
  first: Instruction;
  end: Instruction;
}

/** A slot of the LQ or the SQ, which is also its operand's request to the DTLB, and a load's to the L1D. */
@unmanaged
export class Access extends Request {
  operand: Operand;
  slot: i32;
  isStore: u64;
}
