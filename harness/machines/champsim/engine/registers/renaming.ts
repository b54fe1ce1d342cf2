import { ahead, allocate, allocateRows, Cells } from '../../../shared/engine/storage';
import { Core } from '../core/core';
import { countRegisters, Instruction } from '../core/instruction';
import { Mark } from '../core/marks';
import { phase } from '../time/phase';

export const ARCHITECTURAL = 256;
export const MOST_PHYSICAL = 512;

/** An architectural register's current mapping. */
@unmanaged
class Mapping {
  /** The position of the instruction that wrote it last, or -1. */
  writer: i64;
  physical: u32;
  isMapped: u32;
}

/**
 * Renames instructions ahead of time. Registers are taken and freed in program order, so which one each instruction
 * gets, and whom it waits for, never depend on timing. `Registers` decides when the scheduler may count it as done.
 */
@unmanaged
export class Renaming {
  /** The position of the youngest instruction to give a register its first mapping, or -1. */
  lastFirstMapper: i64;
  /** How many registers have left the FIFO, and how many have joined it. */
  private taken: i32;
  private queued: i32;
  private fifo: Cells<u16>;
  private mappings: Mapping;

  static create(physicalCount: i32): Renaming {
    const renaming = allocate<Renaming>(offsetof<Renaming>());
    renaming.lastFirstMapper = -1;
    renaming.queued = physicalCount;
    renaming.fifo = Cells.allocate<u16>(MOST_PHYSICAL);
    renaming.mappings = allocateRows<Mapping>(ARCHITECTURAL);
    for (let number = 0; number < physicalCount; number++) renaming.fifo[number] = u16(number);
    return renaming;
  }

  /** Renames a stretch in one word. Warm-up ignores registers, so what is unread at its end must be renamed again. */
  rename(core: Core, from: i64, end: i64): void {
    const kept = phase.isWarmup() ? 0 : u32.MAX_VALUE;
    const readers = core.readers;
    let independent: u64 = 0;
    core.marks.write(Mark.Completed, from, end, 0);
    let instruction = core.at(from);
    for (let position = from; position < end; position++, instruction = ahead(instruction)) {
      const destinations = instruction.destinations & kept;
      instruction.need = u16(countRegisters(destinations));
      const missing = this.renameSources(core, instruction, instruction.sources & kept);
      readers.enter(position, missing);
      independent |= u64(missing === 0) << position;
      this.renameDestinations(instruction, destinations);
    }
    core.executable.mark(from, end, independent);
  }

  /** Returns how many of them wait for a writer. */
  private renameSources(core: Core, instruction: Instruction, sources: u32): i32 {
    let physicalSources: u64 = 0;
    let missing = 0;
    for (let registers = sources; registers !== 0; registers >>= 8) {
      const mapping = this.mappingOf(registers);
      if (!mapping.isMapped) this.mapSource(instruction, registers);
      physicalSources = (physicalSources << 16) | (mapping.physical + 1);
      const writer = mapping.writer;
      const waits = i32(writer >= core.retired) & i32(!core.marks.has(Mark.Completed, writer));
      core.readers.link(instruction.position, missing, writer, waits !== 0);
      missing += waits;
    }
    instruction.physicalSources = physicalSources;
    return missing;
  }

  /** The mapping that a destination replaces is the one that its commit will free. */
  private renameDestinations(instruction: Instruction, destinations: u32): void {
    let taken = this.taken;
    let queued = this.queued;
    for (let registers = destinations; registers !== 0; registers >>= 8) {
      const mapping = this.mappingOf(registers);
      if (mapping.isMapped) this.fifo[queued++ & (MOST_PHYSICAL - 1)] = u16(mapping.physical);
      else this.noteFirstMapping(instruction, mapping);
      mapping.physical = this.fifo[taken++ & (MOST_PHYSICAL - 1)];
      mapping.writer = instruction.position;
    }
    this.taken = instruction.registersTaken = taken;
    this.queued = instruction.registersQueued = queued;
  }

  /** The lowest of these sources has no mapping, and gets a valid register. It is needed once for each repeat. */
  private mapSource(instruction: Instruction, sources: u32): void {
    const mapping = this.mappingOf(sources);
    for (let registers = sources; registers !== 0; registers >>= 8) {
      instruction.need += u16(this.mappingOf(registers) === mapping);
    }
    mapping.physical = this.fifo[this.taken++ & (MOST_PHYSICAL - 1)];
    mapping.writer = -1;
    this.noteFirstMapping(instruction, mapping);
  }

  private noteFirstMapping(instruction: Instruction, mapping: Mapping): void {
    mapping.isMapped = 1;
    this.lastFirstMapper = instruction.position;
  }

  private mappingOf(registers: u32): Mapping {
    return ahead(this.mappings, registers & 255);
  }
}
