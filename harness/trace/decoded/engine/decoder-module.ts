// The WebAssembly module that turns checked records into a block. `block-builder.ts` is its host.
import { Asid, BLOCK_INSTRUCTIONS, Operand, ShapeInfo } from '../block';
import { pages } from './pages';
import { shapes } from './shapes';

const LINE_BITS = 6;
const LOAD_SLOTS = 4;
const MOST_OPERANDS = 8;
/** Is-branch and taken follow the pc, and the registers follow them with no padding. */
const FLAGS_AT = 8;
const DESTINATIONS_AT = 10;

// A `RecordLayout`.
let recordBytes = 0;
let destinationSlots = 0;
let sourcesAt = 0;
let storesAt = 0;
let loadsAt = 0;
let asidsAt = 0;

const instructions = heap.alloc(BLOCK_INSTRUCTIONS * sizeof<u16>());
const operands = heap.alloc(BLOCK_INSTRUCTIONS * MOST_OPERANDS * sizeof<u32>());
let size = 0;
let operandCount = 0;
let lastPc: u64 = 0;
/** No instruction's at the start of a block. */
let lastAsid = -1;

export function setLayout(bytes: i32, destinations: i32, sources: i32, stores: i32, loads: i32, asids: i32): void {
  recordBytes = bytes;
  destinationSlots = destinations;
  sourcesAt = sources;
  storesAt = stores;
  loadsAt = loads;
  asidsAt = asids;
}

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

export function add(first: usize, bytes: usize): void {
  for (let record = first; record < first + bytes; record += recordBytes) addRecord(record);
}

function addRecord(record: usize): void {
  const pc = load<u64>(record);
  const asid = asidsAt < 0 ? 0 : i32(load<u8>(record + asidsAt));
  const dataAsid = asidsAt < 0 ? Asid.None : i32(load<u8>(record + asidsAt + 1));
  const loads = addOperands(record + loadsAt, LOAD_SLOTS, dataAsid);
  const stores = addOperands(record + storesAt, destinationSlots, dataAsid);
  const destinations = load<u32>(record, DESTINATIONS_AT) & (u32.MAX_VALUE >> (32 - 8 * destinationSlots));
  const registers = u64(load<u32>(record + sourcesAt)) | (u64(destinations) << 32);
  const counts = loads | (stores << ShapeInfo.StoresShift);
  const info = counts | branchOf(record) | moveTo(pc, asid) | (asid << ShapeInfo.AsidShift);
  store<u16>(instructions + sizeof<u16>() * size++, shapes.idOf(pc, registers, info));
}

function branchOf(record: usize): i32 {
  const isBranch = i32(load<u8>(record, FLAGS_AT) !== 0);
  const isTaken = i32(load<u8>(record, FLAGS_AT + 1) !== 0);
  return (isBranch * ShapeInfo.Branch) | ((isBranch & isTaken) * ShapeInfo.Taken) | (isTaken * ShapeInfo.TakenByte);
}

function moveTo(pc: u64, asid: i32): i32 {
  const moved = (pc ^ lastPc) | (u64(asid !== lastAsid) << Operand.PageShift);
  lastPc = pc;
  lastAsid = asid;
  return (
    (i32(moved >> Operand.PageShift !== 0) * ShapeInfo.NewPage) | (i32(moved >> LINE_BITS !== 0) * ShapeInfo.NewLine)
  );
}

/** Slots come in pairs, and most pairs are empty. */
function addOperands(first: usize, slots: i32, asid: i32): i32 {
  const before = operandCount;
  for (let pair = first; pair < first + slots * sizeof<u64>(); pair += 2 * sizeof<u64>()) {
    if ((load<u64>(pair) | load<u64>(pair, sizeof<u64>())) === 0) continue;
    addOperand(load<u64>(pair), asid);
    addOperand(load<u64>(pair, sizeof<u64>()), asid);
  }
  return operandCount - before;
}

function addOperand(address: u64, asid: i32): void {
  if (address === 0) return;
  const word = (pages.idOf(address, asid) << Operand.PageShift) | (i32(address) & Operand.OffsetMask);
  store<i32>(operands + sizeof<u32>() * operandCount++, word);
}

/** Makes the block's arrays final. Returns the address of where each starts and its rows, in `Block`'s order. */
export function finish(): usize {
  shapes.finish(asidsAt >= 0);
  pages.finish();
  const extents = memory.data(4 * sizeof<u64>());
  store<u64>(extents, extent(instructions, size));
  store<u64>(extents, extent(operands, operandCount), 8);
  store<u64>(extents, extent(shapes.rows, shapes.count), 16);
  store<u64>(extents, extent(pages.rows, pages.count), 24);
  size = 0;
  operandCount = 0;
  lastAsid = -1;
  shapes.clear();
  pages.clear();
  return extents;
}

function extent(start: usize, rows: i32): u64 {
  return u64(start) | (u64(rows) << 32);
}
