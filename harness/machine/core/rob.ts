import type { Clock } from '../clock.ts';
import { SlotSet } from '../structures/slot-set.ts';
import { Shapes } from './shapes.ts';

/** What the feed adds to a shape's `ShapeInfo` for one instruction. */
export const enum Mark {
  Mispredicted = 1024,
  /** The first of a new pass over the trace. */
  Wrapped = 2048,
}

export const enum Link {
  None = -1,
}

/** The most loads, or stores, that an instruction has. */
const MOST_OPERANDS = 4;

/** The load operands or the store operands of two laps. */
export class Operands {
  readonly instruction: Int16Array;
  readonly page: Int32Array;
  readonly offset: Int16Array;

  constructor(capacity: number) {
    this.instruction = new Int16Array(capacity);
    this.page = new Int32Array(capacity);
    this.offset = new Int16Array(capacity);
  }
}

/**
 * The instructions in the ROB and those about to enter it, a column for each field.
 *
 * A lap is one round of the ROB's slots. The dispatch window never wraps, so everything from dispatch on happens
 * within the oldest instruction's lap, and only the front end runs ahead into the next. The columns hold those two
 * laps side by side. An instruction is its index in them: within a lap, a lower index is older.
 */
export class Rob {
  /** Stands for "no instruction" where a column is read without a test. It is never dispatched and never completes. */
  readonly nobody: number;
  readonly shapes = new Shapes();
  readonly shape: Int32Array;
  /** `ShapeInfo` and `Mark` bits. */
  readonly info: Int16Array;
  readonly history: Int32Array;
  readonly translatedAt: Int32Array;
  readonly fetchedAt: Int32Array;
  /** Not 0 before dispatch. */
  readonly openDependencies: Uint8Array;
  readonly isCompleted: Uint8Array;

  /** These three hold only for a memory instruction. */
  readonly nextLoad: Int16Array;
  readonly loadsToEnter: Uint8Array;
  readonly openOperands: Uint8Array;
  readonly loads: Operands;
  readonly stores: Operands;
  /** For each load, the youngest older store of its lap to the same address. */
  readonly producers: Int16Array;

  /** By ROB slot: what completes in this cycle, and what has loads that may enter the LQ. */
  readonly completing = new SlotSet();
  readonly loading = new SlotSet();

  oldest = 0;
  lapStart = 0;
  occupancy = 0;
  /** The mispredicted branch that the read step waits for. */
  awaitedBranch: number = Link.None;
  /** The oldest instruction cannot retire until the L1D's WQ has room. */
  awaitsWriteRoom = false;

  constructor(
    clock: Clock,
    readonly size: number,
  ) {
    const length = 2 * size + 1;
    const operands = MOST_OPERANDS * length;
    this.nobody = 2 * size;
    this.shape = new Int32Array(length);
    this.info = new Int16Array(length);
    this.history = new Int32Array(length);
    this.translatedAt = clock.cycles(length);
    this.fetchedAt = clock.cycles(length);
    this.openDependencies = new Uint8Array(length).fill(1);
    this.isCompleted = new Uint8Array(length);
    this.nextLoad = new Int16Array(length);
    this.loadsToEnter = new Uint8Array(length);
    this.openOperands = new Uint8Array(length);
    this.loads = new Operands(operands);
    this.stores = new Operands(operands);
    this.producers = new Int16Array(operands);
  }

  /** Where a lap's operands begin. The spare cell is for the mark that ends its stores. */
  firstOperandOf(lapStart: number): number {
    return lapStart === 0 ? 0 : MOST_OPERANDS * this.size + 1;
  }
}
