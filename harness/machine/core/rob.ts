import type { Clock } from '../clock.ts';
import { Line, type Requests } from '../memory/requests.ts';
import { SlotSet } from '../structures/slot-set.ts';

/** Why the read step must look closer at an instruction. */
export const enum Mark {
  Taken = 1,
  Mispredicted = 2,
  /** The first of a new pass over the trace. */
  Wrapped = 4,
}

export const enum Limits {
  /** The most sources, destinations, loads or stores that an instruction has. */
  Operands = 4,
  PageOffsetMask = 4095,
}

export const enum Link {
  None = -1,
}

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
  readonly marks: Uint8Array;
  readonly pcLow: Int32Array;
  readonly pcHigh: Int32Array;
  readonly history: Int32Array;
  readonly codePage: Int32Array;
  /** Register numbers, a byte each from the lowest, with no gaps. */
  readonly sources: Int32Array;
  readonly destinations: Int32Array;
  readonly firstLoad: Int16Array;
  readonly loadsToEnter: Uint8Array;
  readonly storeCount: Uint8Array;
  /** Loads and stores that are not done. It starts at 0 for a non-memory instruction. */
  readonly openOperands: Uint8Array;
  /** Not 0 before dispatch. */
  readonly openDependencies: Uint8Array;
  readonly isCompleted: Uint8Array;
  readonly translatedAt: Int32Array;
  readonly fetchedAt: Int32Array;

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

  constructor(
    clock: Clock,
    readonly size: number,
  ) {
    const length = 2 * size + 1;
    const operands = Limits.Operands * length;
    this.nobody = 2 * size;
    this.marks = new Uint8Array(length);
    this.pcLow = new Int32Array(length);
    this.pcHigh = new Int32Array(length);
    this.history = new Int32Array(length);
    this.codePage = new Int32Array(length);
    this.sources = new Int32Array(length);
    this.destinations = new Int32Array(length);
    this.firstLoad = new Int16Array(length);
    this.loadsToEnter = new Uint8Array(length);
    this.storeCount = new Uint8Array(length);
    this.openOperands = new Uint8Array(length);
    this.openDependencies = new Uint8Array(length).fill(1);
    this.isCompleted = new Uint8Array(length);
    this.translatedAt = clock.cycles(length);
    this.fetchedAt = clock.cycles(length);
    this.loads = new Operands(operands);
    this.stores = new Operands(operands + 2);
    this.producers = new Int16Array(operands);
  }

  /** Where a lap's operands begin. The spare cell is for the mark that ends its stores. */
  firstOperandOf(lapStart: number): number {
    return lapStart === 0 ? 0 : Limits.Operands * this.size + 1;
  }

  /** Says on whose behalf a request to the L1I or the L1D is made, and for which byte of its page. */
  sign(requests: Requests, request: number, core: number, instruction: number, pageOffset: number): void {
    requests.offset[request] = pageOffset & Line.OffsetMask;
    requests.core[request] = core;
    requests.pcLow[request] = this.pcLow[instruction];
    requests.pcHigh[request] = this.pcHigh[instruction];
    requests.history[request] = this.history[instruction];
  }
}
