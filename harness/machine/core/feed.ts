import { Asid, type Block, Operand, PageField, ShapeInfo } from '../../trace/decoded/block.ts';
import { Cycle } from '../clock.ts';
import type { PageTable } from '../memory/page-table.ts';
import { BranchPredictor } from './branch-predictor.ts';
import { Mark, type Rob } from './rob.ts';
import { StoreLinks } from './store-links.ts';
import { StreamHistory } from './stream-history.ts';

export interface Feed {
  /** True when it could not fill another lap. */
  isHungry(): boolean;
  /** `wrapped` says that the trace starts again with this block. */
  supply(block: Block, wrapped: boolean): void;
  fillLap(lapStart: number): void;
}

/** A supplied block, with its own numbering turned into the core's, and how far it has been used. */
interface Supply extends Pick<Block, 'instructions' | 'operands'> {
  readonly wrapped: boolean;
  readonly firstShape: number;
  readonly pageIds: Int32Array;
  /** The same pages with no ASID: a load's producer is matched on the address alone. */
  readonly addressIds: Int32Array;
  nextInstruction: number;
  nextOperand: number;
}

/** Unpacks decoded blocks into the ROB's columns, a lap at a time, with branch verdicts and store-to-load links. */
export function createFeed(rob: Rob, pages: PageTable, withHistory: boolean): Feed {
  const { size } = rob;
  const predictor = new BranchPredictor();
  const links = new StoreLinks(rob.producers.length);
  const stream = new StreamHistory();
  const supplies: Supply[] = [];
  /** The lap's memory instructions, whose operands a second loop unpacks. */
  const memoryInstructions = new Int16Array(size + 1);
  const next = { load: 0, store: 0 };
  let available = 0;

  function supply(block: Block, wrapped: boolean): void {
    const { instructions, operands } = block;
    const pageIds = new Int32Array(block.pages.length / PageField.Count);
    const addressIds = new Int32Array(pageIds.length);
    for (let page = 0; page < pageIds.length; page++) {
      const low = block.pages[page * PageField.Count + PageField.NumberLow];
      const high = block.pages[page * PageField.Count + PageField.NumberHigh];
      const asid = block.pages[page * PageField.Count + PageField.Asid];
      pageIds[page] = pages.idOf(low, high, asid);
      addressIds[page] = asid === Asid.None ? pageIds[page] : pages.idOf(low, high, Asid.None);
    }
    const firstShape = rob.shapes.add(block, pageIds);
    supplies.push({
      instructions,
      operands,
      wrapped,
      firstShape,
      pageIds,
      addressIds,
      nextInstruction: 0,
      nextOperand: 0,
    });
    available += instructions.length;
  }

  function fillLap(lapStart: number): void {
    const lapEnd = lapStart + size;
    next.load = rob.firstOperandOf(lapStart);
    next.store = next.load;
    links.startLap();
    for (let start = lapStart; start < lapEnd; ) start = unpackFrom(supplies[0], start, lapEnd);
    if (withHistory) noteHistory(lapStart, lapEnd);
    rob.stores.instruction[next.store] = rob.nobody;
    // So that no run of fetches crosses into another lap.
    rob.info[lapStart] |= ShapeInfo.NewPage | ShapeInfo.NewLine;
    rob.info[rob.nobody] = ShapeInfo.NewPage | ShapeInfo.NewLine;
    rob.translatedAt.fill(Cycle.Never, lapStart, lapEnd);
    rob.fetchedAt.fill(Cycle.Never, lapStart, lapEnd);
    rob.openDependencies.fill(1, lapStart, lapEnd);
    rob.isCompleted.fill(0, lapStart, lapEnd);
    available -= size;
  }

  /** Returns where it stopped: at the lap's end, or at the block's. */
  function unpackFrom(from: Supply, start: number, lapEnd: number): number {
    const end = Math.min(lapEnd, start + from.instructions.length - from.nextInstruction) | 0;
    unpackOperands(from, unpackInstructions(from, start, end));
    if (from.wrapped && from.nextInstruction === 0) rob.info[start] |= Mark.Wrapped;
    from.nextInstruction += end - start;
    if (from.nextInstruction === from.instructions.length) supplies.shift();
    return end;
  }

  /** Returns how many are memory instructions. */
  function unpackInstructions(
    { instructions, firstShape, nextInstruction }: Supply,
    start: number,
    end: number,
  ): number {
    const { shape, info, shapes } = rob;
    const gshare = predictor;
    const listed = memoryInstructions;
    const skew = (nextInstruction - start) | 0;
    let count = 0;
    for (let instruction = start | 0; instruction < end; instruction++) {
      const row = (firstShape + instructions[instruction + skew]) | 0;
      let bits = shapes.info[row];
      if (bits & ShapeInfo.Branch) {
        const taken = +((bits & ShapeInfo.Taken) !== 0);
        bits |= gshare.mispredicts(shapes.pcLow[row], shapes.pcHigh[row], taken) * Mark.Mispredicted;
      }
      shape[instruction] = row;
      info[instruction] = bits;
      listed[count] = instruction;
      count = (count + +((bits & ShapeInfo.OperandsMask) !== 0)) | 0;
    }
    return count;
  }

  function unpackOperands(from: Supply, count: number): void {
    const { info, loads, stores, producers, nextLoad, loadsToEnter, openOperands } = rob;
    const { operands, pageIds, addressIds } = from;
    const storeLinks = links;
    const listed = memoryInstructions;
    let { load, store } = next;
    let at = from.nextOperand;
    for (let place = 0; place < count; place++) {
      const instruction = listed[place];
      const loadCount = info[instruction] & ShapeInfo.CountMask;
      const storeCount = (info[instruction] >> ShapeInfo.StoresShift) & ShapeInfo.CountMask;
      nextLoad[instruction] = load;
      loadsToEnter[instruction] = loadCount;
      openOperands[instruction] = loadCount + storeCount;
      for (const end = load + loadCount; load < end; load++) {
        const operand = operands[at++];
        loads.instruction[load] = instruction;
        loads.page[load] = pageIds[operand >>> Operand.PageShift];
        loads.offset[load] = operand & Operand.OffsetMask;
        producers[load] = storeLinks.find(addressIds[operand >>> Operand.PageShift], operand & Operand.OffsetMask);
      }
      // Last operand first, so that of several that match a load, it finds the first.
      for (let slot = storeCount - 1; slot >= 0; slot--) {
        const operand = operands[at + slot];
        stores.instruction[store + slot] = instruction;
        stores.page[store + slot] = pageIds[operand >>> Operand.PageShift];
        stores.offset[store + slot] = operand & Operand.OffsetMask;
        storeLinks.add(store + slot, addressIds[operand >>> Operand.PageShift], operand & Operand.OffsetMask);
      }
      at += storeCount;
      store += storeCount;
    }
    from.nextOperand = at;
    next.load = load;
    next.store = store;
  }

  function noteHistory(lapStart: number, lapEnd: number): void {
    for (let instruction = lapStart; instruction < lapEnd; instruction++) {
      rob.history[instruction] = stream.observe(rob.shapes.pcLow[rob.shape[instruction]], rob.info[instruction]);
    }
  }

  return { isHungry: () => available < size, supply, fillLap };
}
