/**
 * Up to 65,536 decoded instructions, standing alone. Code repeats, so all that an instruction has but its addresses
 * is kept once, as a shape. Pages too are numbered within the block.
 */
export interface Block {
  /** Each instruction's shape. */
  readonly instructions: Uint16Array;
  /** Each instruction's loads and then its stores, as `Operand` words. */
  readonly operands: Int32Array;
  readonly shapes: Int32Array;
  readonly pages: Int32Array;
}

export const BLOCK_INSTRUCTIONS = 65_536;

export const enum ShapeField {
  PcLow,
  PcHigh,
  /** Register numbers in the record's order, a byte each from the lowest, with no gaps. */
  Sources,
  Destinations,
  Info,
  CodePage,
  Count,
}

/** The number of loads is in the lowest bits. */
export const enum ShapeInfo {
  CountMask = 7,
  StoresShift = 3,
  OperandsMask = 63,
  Branch = 64,
  Taken = 128,
  /** Its pc is not in the line, or the page, of the instruction before. Both are set on a block's first. */
  NewLine = 256,
  NewPage = 512,
  /** The record says that it is taken, even if it does not say that it is a branch. */
  TakenByte = 4096,
  AsidShift = 16,
}

export const enum PageField {
  NumberLow,
  NumberHigh,
  Asid,
  Count,
}

/** The low bits of a CloudSuite page key: the data ASID, or `Fetch` + the instruction ASID. */
export const enum Asid {
  None = -1,
  Fetch = 256,
  Bits = 9,
}

/** A page of the block, and a byte offset in it. */
export const enum Operand {
  PageShift = 12,
  OffsetMask = 4095,
}
