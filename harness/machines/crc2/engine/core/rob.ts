import { ShapeInfo } from '../../../../trace/decoded/block';
import { Cycle, NEVER } from '../../../shared/engine/cycle';
import { SLOT_SET_BYTES, SlotSet } from '../../../shared/engine/slot-set';
import { ahead, allocateRows, isBefore } from '../../../shared/engine/storage';
import { Request } from '../memory/requests';
import { setting } from '../settings';

/** What the feed adds to a shape's `ShapeInfo` for one instruction. */
export const enum Mark {
  Mispredicted = 1024,
  /** The first of a new pass over the trace. */
  Wrapped = 2048,
}

/** The most loads, stores, sources or destinations that an instruction has. */
export const MOST_OPERANDS = 4;

/** A row of a block's shapes. */
@unmanaged
export class Shape {
  pc: u64;
  /** Register numbers, a byte each from the lowest, with no gaps. */
  sources: u32;
  destinations: u32;
  /** `ShapeInfo` and `Mark` bits. */
  info: i32;
  codePage: i32;

  get isMemory(): bool {
    return (this.info & ShapeInfo.OperandsMask) !== 0;
  }

  get loadCount(): i32 {
    return this.info & ShapeInfo.CountMask;
  }

  get storeCount(): i32 {
    return (this.info >> ShapeInfo.StoresShift) & ShapeInfo.CountMask;
  }
}

/** It takes 64 bytes, one line of the host's cache. */
@unmanaged
export class Instruction extends Shape {
  translatedAt: Cycle;
  fetchedAt: Cycle;
  history: i32;
  /** Those that wait for it, oldest first. */
  firstReader: Use | null;
  lastReader: Use;
  nextLoad: Load;
  slot: u16;
  /** Not 0 before dispatch. */
  openDependencies: u8;
  isCompleted: u8;
  loadsToEnter: u16;
  openOperands: u16;
}

/** An instruction's use of a register, in a list of such. */
@unmanaged
export class Use {
  next: Use | null;
  instruction: Instruction;
}

@unmanaged
export class Operand {
  instruction: Instruction;
  page: i32;
  offset: u32;
}

@unmanaged
export class Load extends Operand {
  /** The youngest older store of its lap to the same address. */
  producer: Store | null;
}

export const enum StoreState {
  Pending,
  Executed,
  Retired,
}

@unmanaged
export class Store extends Operand {
  state: StoreState;
  /** The loads that wait for it to execute. */
  firstWaiting: Request | null;
  /** For the feed's search: the page's id with no ASID, and the next older store in the same bucket. */
  addressPage: i32;
  olderInBucket: Store | null;
}

/** One round of the ROB's slots, with its instructions' operands in program order. */
@unmanaged
export class Lap {
  first: Instruction;
  end: Instruction;
  loads: Load;
  stores: Store;
  other: Lap;
}

/**
 * The instructions in the ROB and those about to enter it.
 *
 * The dispatch window never wraps, so everything from dispatch on happens within the oldest instruction's lap, and only
 * the front end runs ahead into the next. Those two laps lie side by side. Within a lap, a lower address is older.
 */
export namespace rob {
  export let size = 0;
  /** The first instruction in memory, and the one after both laps. The latter is never dispatched or completed. */
  export let base = changetype<Instruction>(0);
  export let nobody = changetype<Instruction>(0);
  /** The oldest instruction's lap. */
  export let lap = changetype<Lap>(0);
  export let oldest = changetype<Instruction>(0);
  export let occupancy = 0;
  /** The mispredicted branch that the read step waits for. */
  export let awaitedBranch: Instruction | null = null;
  /** The oldest instruction cannot retire until the L1D's WQ has room. */
  export let awaitsWriteRoom = false;
  /** By slot: what completes in this cycle, and what has loads that may enter the LQ. */
  export const completing = changetype<SlotSet>(memory.data(SLOT_SET_BYTES));
  export const loading = changetype<SlotSet>(memory.data(SLOT_SET_BYTES));

  export function build(): void {
    size = setting('core', 'rob');
    base = allocateRows<Instruction>(2 * size + 1);
    nobody = ahead(base, 2 * size);
    for (let place = 0; place <= 2 * size; place++) {
      const instruction = ahead(base, place);
      instruction.slot = u16(place % size);
      instruction.info = ShapeInfo.NewPage | ShapeInfo.NewLine;
      instruction.translatedAt = NEVER;
      instruction.fetchedAt = NEVER;
      instruction.openDependencies = 1;
    }
    lap = buildLap(base);
    lap.other = buildLap(lap.end);
    lap.other.other = lap;
    oldest = base;
  }

  /** The front end goes round both laps. */
  export function wrapped(instruction: Instruction): Instruction {
    return select(base, instruction, instruction === nobody);
  }

  export function areInOneLap(one: Instruction, other: Instruction): bool {
    const middle = ahead(base, size);
    return isBefore(one, middle) === isBefore(other, middle);
  }

  function buildLap(first: Instruction): Lap {
    const built = allocateRows<Lap>(1);
    built.first = first;
    built.end = ahead(first, size);
    built.loads = allocateRows<Load>(MOST_OPERANDS * size);
    // The spare one is for the mark that ends them.
    built.stores = allocateRows<Store>(MOST_OPERANDS * size + 1);
    return built;
  }
}
