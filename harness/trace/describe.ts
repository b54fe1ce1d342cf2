import type { TraceKind } from './check.ts';
import { statTrace } from './file.ts';
import { type Footprint, FootprintCounter } from './footprint.ts';
import { RECORD_LAYOUTS, type RecordLayout, type TraceFormat } from './formats/format.ts';
import { openRecords } from './formats/records.ts';

/** Numbers of instructions. One instruction can be a load, a store and a branch at once. */
export interface InstructionMix {
  loads: number;
  stores: number;
  branches: number;
  takenBranches: number;
}

export interface TraceDescription extends TraceKind {
  readonly path: string;
  readonly fileBytes: number;
  readonly instructions: number;
  readonly mix: Readonly<InstructionMix>;
  /** By virtual address: that of the pcs, and that of the loads and stores. */
  readonly footprint: { readonly code: Footprint; readonly data: Footprint };
}

const LOAD_SLOTS = 4;

/**
 * Reads a whole trace, so it also checks every record and checksum. `onProgress` is given the number of
 * instructions read so far.
 */
export async function describeTrace(
  path: string,
  options: { format?: TraceFormat; onProgress?(instructions: number): void } = {},
): Promise<TraceDescription> {
  const { format, container, chunks } = await openRecords(path, options.format);
  const tally = new Tally(RECORD_LAYOUTS[format]);
  for await (const chunk of chunks) {
    tally.add(new Int32Array(chunk.buffer, chunk.byteOffset, chunk.length / 4));
    options.onProgress?.(tally.instructions);
  }
  const { instructions, mix, code, data } = tally;
  const footprint = { code: code.footprint, data: data.footprint };
  return { path, format, container, fileBytes: statTrace(path).size, instructions, mix, footprint };
}

class Tally {
  instructions = 0;
  readonly mix: InstructionMix = { loads: 0, stores: 0, branches: 0, takenBranches: 0 };
  readonly code = new FootprintCounter();
  readonly data = new FootprintCounter();
  private readonly layout: RecordLayout;

  constructor(layout: RecordLayout) {
    this.layout = layout;
  }

  add(words: Int32Array): void {
    const { mix, layout } = this;
    for (let record = 0; record < words.length; record += layout.bytes >> 2) {
      this.instructions++;
      this.code.add(words[record], words[record + 1]);
      if (this.addOperands(words, record + (layout.loads >> 2), LOAD_SLOTS)) mix.loads++;
      if (this.addOperands(words, record + (layout.stores >> 2), layout.destinations)) mix.stores++;
      const flags = words[record + 2];
      if ((flags & 0xff) === 0) continue;
      mix.branches++;
      if ((flags & 0xff00) !== 0) mix.takenBranches++;
    }
  }

  /** Returns whether any of the slots holds an address. */
  private addOperands(words: Int32Array, first: number, slots: number): boolean {
    let hasOperand = false;
    for (let word = first; word < first + 2 * slots; word += 2) {
      if ((words[word] | words[word + 1]) === 0) continue;
      this.data.add(words[word], words[word + 1]);
      hasOperand = true;
    }
    return hasOperand;
  }
}
