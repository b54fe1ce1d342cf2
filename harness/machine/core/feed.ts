import { Asid, type Block, Operand, PageField, ShapeField, ShapeInfo } from '../../trace/decoded/block.ts';
import { Cycle } from '../clock.ts';
import type { PageTable } from '../memory/page-table.ts';
import { BranchPredictor } from './branch-predictor.ts';
import { Link, Mark, type Rob } from './rob.ts';
import { StreamHistory } from './stream-history.ts';

export interface Feed {
  /** True when it could not fill another lap. */
  isHungry(): boolean;
  /** `wrapped` says that the trace starts again with this block. */
  supply(block: Block, wrapped: boolean): void;
  fillLap(lapStart: number): void;
}

/** A supplied block, with its own page numbering turned into the core's. */
interface Supply {
  readonly block: Block;
  readonly wrapped: boolean;
  readonly pageIds: Int32Array;
  /** The same pages with no ASID: a load's producer is matched on the address alone. */
  readonly addressIds: Int32Array;
  instruction: number;
  operand: number;
}

const enum StoreBuckets {
  Count = 256,
  Mask = Count - 1,
}

/** Unpacks decoded blocks into the ROB's columns, a lap at a time, with branch verdicts and store-to-load links. */
export function createFeed(rob: Rob, pages: PageTable, withHistory: boolean): Feed {
  const { size, loads, stores, producers } = rob;
  const predictor = new BranchPredictor();
  const stream = new StreamHistory();
  const supplies: Supply[] = [];
  const youngestStore = new Int16Array(StoreBuckets.Count);
  const olderStore = new Int16Array(stores.page.length);
  const storeAddressIds = new Int32Array(stores.page.length);
  let available = 0;
  let nextLoad = 0;
  let nextStore = 0;

  function supply(block: Block, wrapped: boolean): void {
    const pageIds = new Int32Array(block.pages.length / PageField.Count);
    const addressIds = new Int32Array(pageIds.length);
    for (let page = 0; page < pageIds.length; page++) {
      const low = block.pages[page * PageField.Count + PageField.NumberLow];
      const high = block.pages[page * PageField.Count + PageField.NumberHigh];
      const asid = block.pages[page * PageField.Count + PageField.Asid];
      pageIds[page] = pages.idOf(low, high, asid);
      addressIds[page] = asid === Asid.None ? pageIds[page] : pages.idOf(low, high, Asid.None);
    }
    supplies.push({ block, wrapped, pageIds, addressIds, instruction: 0, operand: 0 });
    available += block.instructions.length;
  }

  function fillLap(lapStart: number): void {
    const lapEnd = lapStart + size;
    nextLoad = rob.firstOperandOf(lapStart);
    nextStore = nextLoad;
    youngestStore.fill(Link.None);
    for (let start = lapStart; start < lapEnd; ) {
      const [from] = supplies;
      const count = Math.min(lapEnd - start, from.block.instructions.length - from.instruction);
      const startsPass = from.wrapped && from.instruction === 0;
      unpack(from, start, start + count);
      if (startsPass) rob.marks[start] |= Mark.Wrapped;
      if (from.instruction === from.block.instructions.length) supplies.shift();
      start += count;
    }
    stores.instruction[nextStore] = rob.nobody;
    rob.translatedAt.fill(Cycle.Never, lapStart, lapEnd);
    rob.fetchedAt.fill(Cycle.Never, lapStart, lapEnd);
    rob.openDependencies.fill(1, lapStart, lapEnd);
    rob.isCompleted.fill(0, lapStart, lapEnd);
    available -= size;
  }

  function unpack(from: Supply, start: number, end: number): void {
    const { instructions, shapes } = from.block;
    const { pageIds } = from;
    let next = from.instruction;
    for (let instruction = start; instruction < end; instruction++) {
      const shape = instructions[next++] * ShapeField.Count;
      const info = shapes[shape + ShapeField.Info];
      const pcLow = shapes[shape + ShapeField.PcLow];
      const pcHigh = shapes[shape + ShapeField.PcHigh];
      const loadCount = info & ShapeInfo.CountMask;
      const storeCount = (info >> ShapeInfo.StoresShift) & ShapeInfo.CountMask;
      rob.pcLow[instruction] = pcLow;
      rob.pcHigh[instruction] = pcHigh;
      rob.codePage[instruction] = pageIds[shapes[shape + ShapeField.CodePage]];
      rob.sources[instruction] = shapes[shape + ShapeField.Sources];
      rob.destinations[instruction] = shapes[shape + ShapeField.Destinations];
      rob.loadsToEnter[instruction] = loadCount;
      rob.storeCount[instruction] = storeCount;
      rob.openOperands[instruction] = loadCount + storeCount;
      rob.marks[instruction] =
        info & ShapeInfo.Branch ? branchMarks(pcLow, pcHigh, +((info & ShapeInfo.Taken) !== 0)) : 0;
      if (withHistory) rob.history[instruction] = stream.observe(pcLow, info);
      if (loadCount > 0) unpackLoads(from, instruction, loadCount);
      if (storeCount > 0) unpackStores(from, instruction, storeCount);
    }
    from.instruction = next;
  }

  function branchMarks(pcLow: number, pcHigh: number, taken: number): number {
    return taken * Mark.Taken + predictor.mispredicts(pcLow, pcHigh, taken) * Mark.Mispredicted;
  }

  function unpackLoads(from: Supply, instruction: number, count: number): void {
    rob.firstLoad[instruction] = nextLoad;
    for (let left = count; left > 0; left--) {
      const operand = from.block.operands[from.operand++];
      const page = operand >>> Operand.PageShift;
      const offset = operand & Operand.OffsetMask;
      const load = nextLoad++;
      loads.instruction[load] = instruction;
      loads.page[load] = from.pageIds[page];
      loads.offset[load] = offset;
      producers[load] = producerOf(from.addressIds[page], offset);
    }
  }

  /** Last operand first, so that of several that match a load, it finds the first. */
  function unpackStores(from: Supply, instruction: number, count: number): void {
    for (let place = count - 1; place >= 0; place--) {
      const operand = from.block.operands[from.operand + place];
      const page = operand >>> Operand.PageShift;
      const offset = operand & Operand.OffsetMask;
      const store = nextStore + place;
      const bucket = bucketOf(from.addressIds[page], offset);
      stores.instruction[store] = instruction;
      stores.page[store] = from.pageIds[page];
      stores.offset[store] = offset;
      storeAddressIds[store] = from.addressIds[page];
      olderStore[store] = youngestStore[bucket];
      youngestStore[bucket] = store;
    }
    from.operand += count;
    nextStore += count;
  }

  function producerOf(addressId: number, offset: number): number {
    let store = youngestStore[bucketOf(addressId, offset)];
    while (store !== Link.None && (stores.offset[store] !== offset || storeAddressIds[store] !== addressId)) {
      store = olderStore[store];
    }
    return store;
  }

  const bucketOf = (addressId: number, offset: number): number =>
    ((offset >> 2) ^ (offset << 6) ^ Math.imul(addressId, 37)) & StoreBuckets.Mask;

  return { isHungry: () => available < size, supply, fillLap };
}
