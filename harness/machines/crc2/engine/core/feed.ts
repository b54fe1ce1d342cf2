import { Operand as OperandWord, ShapeInfo } from '../../../../trace/decoded/block';
import { NEVER } from '../../../shared/engine/cycle';
import { ahead, isBefore, rowsBetween } from '../../../shared/engine/storage';
import { predictor } from './branch-predictor';
import { Instruction, Lap, Load, Mark, Operand, rob, Store, StoreState } from './rob';
import { storeLinks } from './store-links';
import { BlockPage, supply } from './supply';

/** Unpacks the supplied block into the ROB, a lap at a time, with branch verdicts and store-to-load links. */
export namespace feed {
  /** The lap that is being filled, and how far. */
  let lap = changetype<Lap>(0);
  let nextInstruction = changetype<Instruction>(0);
  let nextLoad = changetype<Load>(0);
  let nextStore = changetype<Store>(0);
  let emptyLaps = 2;
  /** Instructions that start a new pass over the trace and are still to be read. */
  export let wrapsAhead = 0;

  export function build(): void {
    begin(rob.lap);
  }

  /** If so, it needs another block before the core's next turn. */
  export function isHungry(): bool {
    return emptyLaps > 0;
  }

  /** Whether the host must act before the next turn, or may hear of a wrap in it. */
  export function needsHost(): bool {
    return (emptyLaps | wrapsAhead) !== 0;
  }

  /** To be called when the last instruction of a lap has retired. */
  export function refill(): void {
    emptyLaps++;
    fill();
  }

  export function fill(): void {
    while (emptyLaps > 0 && supply.nextInstruction < supply.length) {
      unpack(min(rowsBetween(nextInstruction, lap.end), supply.length - supply.nextInstruction));
      if (nextInstruction !== lap.end) continue;
      nextStore.instruction = rob.nobody;
      // So that no run of fetches crosses into another lap.
      lap.first.info |= ShapeInfo.NewPage | ShapeInfo.NewLine;
      emptyLaps--;
      begin(lap.other);
    }
  }

  function begin(next: Lap): void {
    lap = next;
    nextInstruction = next.first;
    nextLoad = next.loads;
    nextStore = next.stores;
    storeLinks.startLap();
  }

  function unpack(count: i32): void {
    const first = nextInstruction;
    const end = ahead(first, count);
    let place = supply.nextInstruction;
    for (let instruction = first; isBefore(instruction, end); instruction = ahead(instruction)) {
      unpackInstruction(instruction, place++);
      if (instruction.isMemory) unpackOperands(instruction);
    }
    if (supply.isWrapped && supply.nextInstruction === 0) {
      first.info |= Mark.Wrapped;
      wrapsAhead++;
    }
    supply.nextInstruction = place;
    nextInstruction = end;
  }

  function unpackInstruction(instruction: Instruction, place: i32): void {
    const shape = ahead(supply.shapes, supply.instructions[place]);
    let info = shape.info;
    if (info & ShapeInfo.Branch) {
      info |= predictor.mispredicts(shape.pc, i32((info & ShapeInfo.Taken) !== 0)) * Mark.Mispredicted;
    }
    instruction.pc = shape.pc;
    instruction.sources = shape.sources;
    instruction.destinations = shape.destinations;
    instruction.info = info;
    instruction.codePage = shape.codePage;
    instruction.history = supply.histories[place];
    instruction.translatedAt = NEVER;
    instruction.fetchedAt = NEVER;
    instruction.openDependencies = 1;
    instruction.isCompleted = 0;
  }

  function unpackOperands(instruction: Instruction): void {
    const loads = instruction.loadCount;
    const stores = instruction.storeCount;
    const firstStore = supply.nextOperand + loads;
    instruction.nextLoad = nextLoad;
    instruction.loadsToEnter = u16(loads);
    instruction.openOperands = u16(loads + stores);
    for (let place = supply.nextOperand; place < firstStore; place++) {
      const load = nextLoad;
      const page = unpackOperand(load, instruction, place);
      load.producer = storeLinks.find(page.addressId, load.offset);
      nextLoad = ahead(load);
    }
    // Last operand first, so that of several that match a load, it finds the first.
    for (let slot = stores - 1; slot >= 0; slot--) {
      const store = ahead(nextStore, slot);
      store.addressPage = unpackOperand(store, instruction, firstStore + slot).addressId;
      store.state = StoreState.Pending;
      store.firstWaiting = null;
      storeLinks.add(store);
    }
    nextStore = ahead(nextStore, stores);
    supply.nextOperand = firstStore + stores;
  }

  function unpackOperand(operand: Operand, instruction: Instruction, place: i32): BlockPage {
    const word = supply.operands[place];
    const page = ahead(supply.pages, word >> OperandWord.PageShift);
    operand.instruction = instruction;
    operand.page = page.id;
    operand.offset = word & OperandWord.OffsetMask;
    return page;
  }
}
