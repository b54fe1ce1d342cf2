import { RECORD_LAYOUTS } from '../formats/format.ts';
import { shapeOf } from './disassemble.ts';
import type { Definition, Listener } from './events.ts';

/** Takes records that start this far into the program. They are valid only during the call. */
export type RecordSink = (records: Uint8Array, position: number) => void;

const LAYOUT = RECORD_LAYOUTS.standard;
/** Records are built of 32-bit halves of words. */
const RECORD = LAYOUT.bytes / 4;
const STORES = LAYOUT.stores / 4;
const LOADS = LAYOUT.loads / 4;
const BRANCH_HALF = 2;
const TAKEN = 0x100;
const SOURCE_SLOTS = 4;
const LINE_BYTES = 64;
const BATCH_RECORDS = 2048;

/** A template is a record's first four halves, and then these. */
const enum Template {
  Traits = 4,
  FallThrough = 5,
  Halves = 6,
}

const enum Trait {
  Conditional = 1,
  Loads = 2,
  Stores = 4,
}

/** Makes standard records of the tool's events. The newest stays open, for its accesses and its branch's outcome. */
export class RecordBuilder implements Listener {
  private templates = new Int32Array(1024 * Template.Halves);
  private readonly halves = new Int32Array(BATCH_RECORDS * RECORD);
  /** Where the open record starts. */
  private open = -RECORD;
  private traits = 0;
  private fallThrough = 0;
  private firstPosition = 0;

  constructor(private readonly sink: RecordSink) {}

  onDefinition(number: number, definition: Definition): void {
    const at = number * Template.Halves;
    if (at >= this.templates.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.templates);
      this.templates = larger;
    }
    const { branch, sources, destinations, loads, stores } = shapeOf(definition);
    const head = Buffer.from(this.templates.buffer, 4 * at, 4 * Template.Traits).fill(0);
    head.writeBigUInt64LE(definition.pc);
    head.set(
      [Number(branch !== 'none'), Number(branch === 'always'), ...destinations.slice(0, LAYOUT.destinations)],
      8,
    );
    head.set(sources.slice(0, SOURCE_SLOTS), LAYOUT.sourceRegisters);
    this.templates[at + Template.Traits] =
      (branch === 'conditional' ? Trait.Conditional : 0) | (loads ? Trait.Loads : 0) | (stores ? Trait.Stores : 0);
    this.templates[at + Template.FallThrough] = this.templates[at] + definition.size;
  }

  onInstruction(number: number): void {
    const { halves, templates } = this;
    const from = number * Template.Halves;
    if (this.traits & Trait.Conditional && templates[from] !== this.fallThrough) {
      halves[this.open + BRANCH_HALF] |= TAKEN;
    }
    if (this.open + RECORD === halves.length) this.flush();
    this.open += RECORD;
    for (let half = 0; half < Template.Traits; half++) halves[this.open + half] = templates[from + half];
    this.traits = templates[from + Template.Traits];
    this.fallThrough = templates[from + Template.FallThrough];
  }

  /** Valgrind makes accesses of its own for some instructions. The disassembler says which kinds are real. */
  onAccess(isStore: boolean, low: number, high: number, size: number): void {
    if (!(this.traits & (isStore ? Trait.Stores : Trait.Loads))) return;
    const first = this.open + (isStore ? STORES : LOADS);
    const end = this.open + (isStore ? LOADS : RECORD);
    this.addAddress(first, end, low, high);
    for (let step = LINE_BYTES - (low & (LINE_BYTES - 1)); step < size; step += LINE_BYTES) {
      const next = (low + step) | 0;
      this.addAddress(first, end, next, next >>> 0 < low >>> 0 ? high + 1 : high);
    }
  }

  onPosition(position: number): void {
    this.flush();
    this.firstPosition = position;
  }

  /** Hands on every record, the open one too. */
  flush(): void {
    const length = this.open + RECORD;
    if (length > 0) this.sink(new Uint8Array(this.halves.buffer, 0, 4 * length), this.firstPosition);
    this.halves.fill(0, 0, length);
    this.firstPosition += length / RECORD;
    this.open = -RECORD;
    this.traits = 0;
  }

  /** A line takes one slot, with the lowest address that the instruction touches in it. */
  private addAddress(first: number, end: number, low: number, high: number): void {
    const { halves } = this;
    for (let slot = first; slot < end; slot += 2) {
      const isEmpty = (halves[slot] | halves[slot + 1]) === 0;
      if (!isEmpty && (halves[slot + 1] !== high || (halves[slot] ^ low) >>> 0 >= LINE_BYTES)) continue;
      if (isEmpty || low < halves[slot]) halves[slot] = low;
      halves[slot + 1] = high;
      return;
    }
  }
}
