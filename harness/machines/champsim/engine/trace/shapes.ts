import { ShapeInfo } from '../../../../trace/decoded/block';
import { BranchKind } from '../../protocol';
import { Info } from '../core/instruction';

const STACK_POINTER = 6;
const FLAGS = 25;
const INSTRUCTION_POINTER = 26;

/** The registers that tell one kind of branch from another. */
const enum Uses {
  Sp = 1,
  Flags = 2,
  Ip = 4,
  Other = 8,
}

/** A row of a block's shapes. */
@unmanaged
export class Shape {
  pc: u64;
  sources: u32;
  destinations: u32;
  /** `ShapeInfo` as the host copies it in, and `Info` once it has been interpreted. */
  info: i32;
  codePage: i32;
}

/** Finds its kind of branch, and folds the stack pointer. */
export function interpret(shape: Shape): void {
  const reads = usesOf(shape.sources);
  const writes = usesOf(shape.destinations);
  let info = shape.info & ShapeInfo.OperandsMask;
  if (writes & Uses.Ip) {
    const kind = kindOf(reads, (writes & Uses.Sp) !== 0);
    const isTaken = !isConditional(kind) || (shape.info & ShapeInfo.TakenByte) !== 0;
    info |= Info.Branch | (kind << Info.KindShift) | (isTaken ? Info.Taken : 0);
  } else if (shape.info & ShapeInfo.Branch) {
    info |= Info.Branch | (BranchKind.None << Info.KindShift);
  }
  const isFolded = info !== 0 || !(reads & Uses.Other);
  if (writes & Uses.Sp && isFolded) shape.destinations = withoutStackPointer(shape.destinations);
  shape.info = info;
}

/** Whether its direction is the trace's to say. */
export function isConditional(kind: BranchKind): bool {
  return kind === BranchKind.Conditional || kind === BranchKind.Other;
}

function kindOf(reads: i32, writesSp: bool): BranchKind {
  if ((reads & ~Uses.Ip) === 0) return BranchKind.DirectJump;
  if (reads === Uses.Other) return BranchKind.Indirect;
  if (!writesSp) return (reads & (Uses.Ip | Uses.Sp)) === Uses.Ip ? BranchKind.Conditional : BranchKind.Other;
  if (reads === (Uses.Sp | Uses.Ip)) return BranchKind.DirectCall;
  if (reads === (Uses.Sp | Uses.Ip | Uses.Other)) return BranchKind.IndirectCall;
  return (reads & (Uses.Ip | Uses.Sp)) === Uses.Sp ? BranchKind.Return : BranchKind.Other;
}

function usesOf(registers: u32): i32 {
  const sp = bytesEqual(registers, STACK_POINTER);
  const flags = bytesEqual(registers, FLAGS);
  const ip = bytesEqual(registers, INSTRUCTION_POINTER);
  const hasOther = (sp | flags | ip | bytesEqual(registers, 0)) !== 0x80808080;
  return i32(sp !== 0) * Uses.Sp + i32(flags !== 0) * Uses.Flags + i32(ip !== 0) * Uses.Ip + i32(hasOther) * Uses.Other;
}

/** The top bit of each byte that has this value. */
function bytesEqual(bytes: u32, value: u32): u32 {
  const difference = bytes ^ (value * 0x01010101);
  return ~(((difference & 0x7f7f7f7f) + 0x7f7f7f7f) | difference) & 0x80808080;
}

function withoutStackPointer(registers: u32): u32 {
  let kept: u32 = 0;
  for (let shift = 24; shift >= 0; shift -= 8) {
    const register = (registers >> shift) & 255;
    if (register !== 0 && register !== STACK_POINTER) kept = (kept << 8) | register;
  }
  return kept;
}
