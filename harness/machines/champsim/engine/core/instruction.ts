import { Entry } from '../../../shared/engine/fifo';
import { BranchKind } from '../../protocol';
import { Load } from './operands';

/** The most loads, stores, sources or destinations that an instruction has. */
export const MOST_OPERANDS = 4;

/** What is known of an instruction before it is read. The number of loads is in the lowest bits. */
export const enum Info {
  CountMask = 7,
  StoresShift = 3,
  OperandsMask = 63,
  KindShift = 6,
  Branch = 512,
  Taken = 1024,
  Mispredicted = 2048,
  /** Its misprediction is put right in decode, unless it hits in the DIB. */
  ClearedInDecode = 4096,
  BackwardReturn = 8192,
  /** The first of a new pass over the trace. */
  Wrapped = 16384,
}

/** One place of a core's ring. Its key is its position: how many of the core's instructions came before it. */
@unmanaged
export class Instruction extends Entry {
  pc: u64;
  id: u64;
  /** 16 bits each from the lowest: the physical number plus 1. */
  physicalSources: u64;
  /** Register numbers, a byte each from the lowest, with no gaps. */
  sources: u32;
  destinations: u32;
  info: i32;
  history: i32;
  /** How many registers have left the FIFO of free ones once it is renamed, and joined it once it has retired. */
  registersTaken: i32;
  registersQueued: i32;
  /** Its loads that will be issued. */
  firstLoad: Load | null;
  /** Its loads and stores that are not done, and 1 until it has executed. */
  openWork: u8;
  isExecuted: bool;
  /** The free registers that it needs to be scheduled. */
  need: u16;

  get position(): i64 {
    return this.key;
  }

  get loadCount(): i32 {
    return this.info & Info.CountMask;
  }

  get storeCount(): i32 {
    return (this.info >> Info.StoresShift) & Info.CountMask;
  }

  get kind(): BranchKind {
    return (this.info >> Info.KindShift) & Info.CountMask;
  }

  is(info: i32): bool {
    return (this.info & info) !== 0;
  }

  clearProgress(): void {
    this.firstLoad = null;
    this.openWork = 1;
    this.isExecuted = false;
  }
}

export function countRegisters(registers: u32): i32 {
  return (39 - clz(registers)) >> 3;
}
