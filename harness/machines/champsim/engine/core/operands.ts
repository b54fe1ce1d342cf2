import { Entry } from '../../../shared/engine/fifo';
import { Instruction } from './instruction';

/** A slot of the LQ. Its key is its virtual line. */
@unmanaged
export class Load extends Entry {
  address: u64;
  instruction: Instruction;
  /** The next of its instruction's loads to issue, or of those that wait for the same store. */
  nextLoad: Load | null;
  slot: i32;
  padding: u32;
}

/** An entry of the SQ. It outlives its instruction, so it has its own copy of what its request needs. */
@unmanaged
export class Store {
  address: u64;
  /** Its instruction's. */
  position: i64;
  pc: u64;
  id: u64;
  /** The number of the store before it whose address is in the same class. */
  previousAlike: i64;
  history: i32;
  firstWaiting: Load | null;
}
