import { ahead, allocate, allocateRows, Cells } from '../../../shared/engine/storage';
import { Core } from './core';
import { countRegisters, Instruction, MOST_OPERANDS } from './instruction';

const ARCHITECTURAL = 256;
const MOST_PHYSICAL = 512;
const MOST_NEED = 2 * MOST_OPERANDS;

/** An architectural register's current mapping. */
@unmanaged
class Mapping {
  /** The position of the instruction that wrote it last, or -1. */
  writer: i64;
  physical: u32;
  isMapped: u32;
}

/**
 * Renaming. Registers are freed in program order, so one that a commit will free is queued when the instruction is
 * renamed, and the commit only makes it available.
 */
@unmanaged
export class Registers {
  free: i32;
  private taken: i32;
  private queued: i32;
  private fifo: Cells<u16>;
  private mappings: Mapping;
  /** 1 for each physical number that would count as unmapped if it were an architectural one, at the number plus 1. */
  private looksUnmapped: Cells<u8>;
  /** For each need of registers, the position of the youngest scheduled instruction that has it, or -1. */
  private youngestNeeding: Cells<i64>;
  private areNeedsStale: bool;

  static create(count: i32): Registers {
    const registers = allocate<Registers>(offsetof<Registers>());
    registers.free = registers.queued = count;
    registers.fifo = Cells.allocate<u16>(MOST_PHYSICAL);
    registers.mappings = allocateRows<Mapping>(ARCHITECTURAL);
    registers.looksUnmapped = Cells.allocate<u8>(MOST_PHYSICAL + 1);
    registers.youngestNeeding = Cells.allocate<i64>(MOST_NEED + 1);
    registers.areNeedsStale = true;
    for (let number = 0; number < MOST_PHYSICAL; number++) {
      registers.fifo[number] = u16(number);
      registers.looksUnmapped[number + 1] = 1;
    }
    return registers;
  }

  /** Whether the scheduler's walk gets past the scheduled entries, whose physical sources it tests as architectural. */
  passesScheduled(core: Core): bool {
    if (this.free >= MOST_NEED) return true;
    if (this.areNeedsStale) this.recountNeeds(core);
    let youngest: i64 = -1;
    for (let need = this.free + 1; need <= MOST_NEED; need++) youngest = max(youngest, this.youngestNeeding[need]);
    return youngest < core.retired;
  }

  canRename(instruction: Instruction): bool {
    if (this.free >= MOST_NEED) return true;
    let need = countRegisters(instruction.destinations);
    for (let sources = instruction.sources; sources !== 0; sources >>= 8) need += this.mappingOf(sources).isMapped ^ 1;
    return need <= this.free;
  }

  /** Also makes it wait for the writers of its sources. */
  rename(core: Core, instruction: Instruction): void {
    let physicalSources: u64 = 0;
    let missing = 0;
    for (let sources = instruction.sources; sources !== 0; sources >>= 8) {
      const mapping = this.mappingOf(sources);
      if (!mapping.isMapped) this.mapSource(sources & 255);
      physicalSources = (physicalSources << 16) | (mapping.physical + 1);
      const writer = core.at(mapping.writer);
      if (mapping.writer < core.retired || writer.isCompleted) continue;
      instruction.nextReaders[missing] = writer.firstReader;
      writer.firstReader = changetype<usize>(instruction) + missing++;
    }
    instruction.physicalSources = physicalSources;
    instruction.missingSources = u8(missing);
    instruction.firstReader = 0;
    const queuedBefore = this.queued;
    for (let destinations = instruction.destinations; destinations !== 0; destinations >>= 8) {
      const mapping = this.mappingOf(destinations);
      if (mapping.isMapped) {
        this.fifo[this.queued++ & (MOST_PHYSICAL - 1)] = u16(mapping.physical);
      } else {
        this.noteMapped(destinations & 255);
        instruction.commitsFirst = true;
      }
      mapping.physical = this.take();
      mapping.writer = instruction.position;
    }
    instruction.frees = u8(this.queued - queuedBefore);
    this.noteNeed(instruction);
  }

  commit(instruction: Instruction): void {
    this.free += instruction.frees;
    if (!instruction.commitsFirst) return;
    for (let registers = instruction.destinations; registers !== 0; registers >>= 8)
      this.noteCommitted(registers & 255);
  }

  private mappingOf(registers: u32): Mapping {
    return ahead(this.mappings, registers & 255);
  }

  private take(): u32 {
    this.free--;
    return this.fifo[this.taken++ & (MOST_PHYSICAL - 1)];
  }

  /** A source with no mapping gets a valid register as both. */
  private mapSource(register: i32): void {
    const mapping = this.mappingOf(register);
    mapping.physical = this.take();
    mapping.writer = -1;
    this.noteMapped(register);
    this.noteCommitted(register);
  }

  private noteMapped(register: i32): void {
    this.mappingOf(register).isMapped = 1;
    this.looksUnmapped[register + 1] = 0;
    this.areNeedsStale = true;
  }

  private noteCommitted(register: i32): void {
    this.looksUnmapped[ARCHITECTURAL + register + 1] = 0;
    this.areNeedsStale = true;
  }

  private noteNeed(instruction: Instruction): void {
    const sources = instruction.physicalSources;
    const flags = this.looksUnmapped;
    const low = i32(flags[u16(sources)]) + flags[u16(sources >> 16)];
    const high = i32(flags[u16(sources >> 32)]) + flags[u16(sources >> 48)];
    this.youngestNeeding[countRegisters(instruction.destinations) + low + high] = instruction.position;
  }

  private recountNeeds(core: Core): void {
    for (let need = 0; need <= MOST_NEED; need++) this.youngestNeeding[need] = -1;
    for (let position = core.retired; position < core.scheduled; position++) this.noteNeed(core.at(position));
    this.areNeedsStale = false;
  }
}
