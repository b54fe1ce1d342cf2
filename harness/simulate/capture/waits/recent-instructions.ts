import type { InstructionSource } from '../../../machines/model.ts';
import { type Block, Operand, PageField, ShapeField, ShapeInfo } from '../../../trace/decoded/block.ts';

export const LINE_BITS = 6;

/**
 * The part of one core's trace that lies around its retired instructions. Instruction n is in *slot* `n & mask` of each
 * column. Addresses are the low 32 bits of the virtual ones, and 0 stands for none.
 */
export class RecentInstructions {
  readonly mask: number;
  readonly pc: Int32Array;
  /** As in a shape. */
  readonly sources: Int32Array;
  readonly destinations: Int32Array;
  readonly info: Int32Array;
  /** Further operands are too rare to matter. */
  readonly load: Int32Array;
  readonly secondLoad: Int32Array;
  readonly store: Int32Array;
  /** How many have been read into the columns. */
  count = 0;
  private readonly unread: Block[] = [];
  private instruction = 0;
  private operand = 0;

  constructor(capacity: number) {
    const slots = 2 ** Math.ceil(Math.log2(capacity));
    const column = (): Int32Array => new Int32Array(slots);
    this.mask = slots - 1;
    this.pc = column();
    this.sources = column();
    this.destinations = column();
    this.info = column();
    this.load = column();
    this.secondLoad = column();
    this.store = column();
  }

  /** The source as the machine is to read it. This stays `lead` instructions ahead of the machine. */
  tap(source: InstructionSource, lead: number, beforeSupply: () => void): InstructionSource {
    const early: Awaited<ReturnType<InstructionSource['next']>>[] = [];
    let held = 0;
    return {
      next: async () => {
        beforeSupply();
        while (early.length === 0 || held - early[0].block.instructions.length < lead) {
          const supply = await source.next();
          early.push(supply);
          held += supply.block.instructions.length;
          this.unread.push(supply.block);
        }
        const [supply] = early.splice(0, 1);
        held -= supply.block.instructions.length;
        return supply;
      },
    };
  }

  get hasNext(): boolean {
    return this.unread.length > 0;
  }

  /** Reads the next instruction, and returns its slot. */
  readNext(): number {
    const block = this.unread[0];
    const { shapes } = block;
    const slot = this.count++ & this.mask;
    const shape = block.instructions[this.instruction] * ShapeField.Count;
    const info = shapes[shape + ShapeField.Info];
    const loads = info & ShapeInfo.CountMask;
    const stores = (info >> ShapeInfo.StoresShift) & ShapeInfo.CountMask;
    this.pc[slot] = shapes[shape + ShapeField.PcLow];
    this.sources[slot] = shapes[shape + ShapeField.Sources];
    this.destinations[slot] = shapes[shape + ShapeField.Destinations];
    this.info[slot] = info;
    this.load[slot] = loads > 0 ? addressOf(block, this.operand) : 0;
    this.secondLoad[slot] = loads > 1 ? addressOf(block, this.operand + 1) : 0;
    this.store[slot] = stores > 0 ? addressOf(block, this.operand + loads) : 0;
    this.operand += loads + stores;
    if (++this.instruction === block.instructions.length) {
      this.unread.shift();
      this.instruction = this.operand = 0;
    }
    return slot;
  }

  loadsLine(slot: number, line: number): boolean {
    return this.load[slot] >> LINE_BITS === line || this.secondLoad[slot] >> LINE_BITS === line;
  }
}

function addressOf({ operands, pages }: Block, operand: number): number {
  const word = operands[operand];
  const page = pages[(word >> Operand.PageShift) * PageField.Count + PageField.NumberLow];
  return (page << Operand.PageShift) | (word & Operand.OffsetMask);
}
