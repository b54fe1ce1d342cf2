import type { RecordLayout } from '../formats/format.ts';
import { Asid, BLOCK_INSTRUCTIONS, type Block, Operand, PageField, ShapeField, ShapeInfo } from './block.ts';
import { Interned, Interner } from './interner.ts';

const LINE_BITS = 6;
const LOAD_SLOTS = 4;
const MOST_OPERANDS = 8;

/** Turns checked records into blocks. */
export class BlockBuilder {
  size = 0;
  private operandCount = 0;
  private readonly instructions = new Uint16Array(BLOCK_INSTRUCTIONS);
  private readonly operands = new Int32Array(BLOCK_INSTRUCTIONS * MOST_OPERANDS);
  /** The low word, the high word and the ASID. */
  private readonly lastPc = new Int32Array(3);
  private readonly shapes = new Interner();
  private readonly pages = new Interner();

  constructor(private readonly layout: RecordLayout) {}

  /** Adds whole records, for which there must be room. They must be 4-byte aligned. */
  add(records: Uint8Array): void {
    const words = new Int32Array(records.buffer, records.byteOffset, records.length / 4);
    const recordWords = this.layout.bytes >> 2;
    for (let start = 0; start < words.length; start += recordWords) this.addRecord(words, start);
  }

  /** Gives the block so far and starts a new one. */
  take(): Block {
    const shapes = this.shapeTable();
    const block = {
      instructions: this.instructions.slice(0, this.size),
      operands: this.operands.slice(0, this.operandCount),
      shapes,
      pages: this.pageTable(),
    };
    this.size = 0;
    this.operandCount = 0;
    this.shapes.clear();
    this.pages.clear();
    return block;
  }

  private addRecord(words: Int32Array, start: number): void {
    const { layout } = this;
    const hasAsids = layout.asids >= 0;
    const asids = hasAsids ? words[start + (layout.asids >> 2)] : 0;
    const dataAsid = hasAsids ? (asids >> 8) & 255 : Asid.None;
    const loads = this.addOperands(words, start + (layout.loads >> 2), LOAD_SLOTS, dataAsid);
    const stores = this.addOperands(words, start + (layout.stores >> 2), layout.destinations, dataAsid);
    // Is-branch and taken are bytes 8 and 9, and the registers follow with no padding.
    const third = words[start + 2];
    const fourth = words[start + 3];
    const destinations = hasAsids ? (third >>> 16) | (fourth << 16) : third >>> 16;
    const sources = hasAsids ? (fourth >>> 16) | (words[start + 4] << 16) : fourth;
    const taken = (third & 0xff00) === 0 ? 0 : ShapeInfo.Taken | ShapeInfo.TakenByte;
    const branch = (third & 255) === 0 ? taken & ShapeInfo.TakenByte : taken | ShapeInfo.Branch;
    const move = this.moveTo(words[start], words[start + 1], asids & 255);
    const info = loads | (stores << ShapeInfo.StoresShift) | branch | move | ((asids & 255) << ShapeInfo.AsidShift);
    this.instructions[this.size++] = this.shapes.idOf(words[start], words[start + 1], sources, destinations, info);
  }

  private moveTo(pcLow: number, pcHigh: number, asid: number): number {
    const { lastPc } = this;
    const low = pcLow ^ lastPc[0];
    const isFar = ((low >> Operand.PageShift) | (pcHigh ^ lastPc[1]) | (asid ^ lastPc[2])) !== 0 || this.size === 0;
    lastPc[0] = pcLow;
    lastPc[1] = pcHigh;
    lastPc[2] = asid;
    if (isFar) return ShapeInfo.NewPage | ShapeInfo.NewLine;
    return +(low >> LINE_BITS !== 0) * ShapeInfo.NewLine;
  }

  private addOperands(words: Int32Array, start: number, slots: number, asid: number): number {
    const before = this.operandCount;
    for (let at = start; at < start + 2 * slots; at += 2) {
      const low = words[at];
      const high = words[at + 1];
      if ((low | high) === 0) continue;
      this.operands[this.operandCount++] =
        (this.pageOf(low, high, asid) << Operand.PageShift) | (low & Operand.OffsetMask);
    }
    return this.operandCount - before;
  }

  private pageOf(low: number, high: number, asid: number): number {
    const numberLow = (low >>> Operand.PageShift) | (high << (32 - Operand.PageShift));
    return this.pages.idOf(numberLow, high >>> Operand.PageShift, asid, 0, 0);
  }

  private shapeTable(): Int32Array {
    const { keys, size } = this.shapes;
    const table = new Int32Array(size * ShapeField.Count);
    for (let shape = 0; shape < size; shape++) {
      const key = shape * Interned.Words;
      const row = shape * ShapeField.Count;
      const info = keys[key + ShapeField.Info];
      const asid = this.layout.asids >= 0 ? Asid.Fetch + (info >> ShapeInfo.AsidShift) : Asid.None;
      table[row + ShapeField.PcLow] = keys[key + ShapeField.PcLow];
      table[row + ShapeField.PcHigh] = keys[key + ShapeField.PcHigh];
      table[row + ShapeField.Sources] = withoutGaps(keys[key + ShapeField.Sources]);
      table[row + ShapeField.Destinations] = withoutGaps(keys[key + ShapeField.Destinations]);
      table[row + ShapeField.Info] = info;
      table[row + ShapeField.CodePage] = this.pageOf(keys[key + ShapeField.PcLow], keys[key + ShapeField.PcHigh], asid);
    }
    return table;
  }

  private pageTable(): Int32Array {
    const { keys, size } = this.pages;
    const table = new Int32Array(size * PageField.Count);
    for (let page = 0; page < size; page++) {
      for (let field = 0; field < PageField.Count; field++) {
        table[page * PageField.Count + field] = keys[page * Interned.Words + field];
      }
    }
    return table;
  }
}

/** Drops the empty slots. The rest keep their order, repeats included, since renaming depends on both. */
function withoutGaps(slots: number): number {
  let packed = 0;
  for (let shift = 24; shift >= 0; shift -= 8) {
    const register = (slots >>> shift) & 255;
    if (register !== 0) packed = (packed << 8) | register;
  }
  return packed;
}
