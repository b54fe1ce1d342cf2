import { allocate, Cells } from '../../../shared/engine/storage';
import { Core } from '../core/core';
import { countRegisters, MOST_OPERANDS } from '../core/instruction';
import { ARCHITECTURAL, MOST_PHYSICAL } from './renaming';

const MOST_NEED = 2 * MOST_OPERANDS;

/** The physical registers as the scheduler sees them: how many are free, and whether that stops its walk. */
@unmanaged
export class Registers {
  /** `youngestNeeding` covers the scheduled instructions before this. */
  private countedTo: i64;
  /** Those before this were read in warm-up, and have no registers. */
  firstNamer: i64;
  /** The FIFO's counts, as of the youngest retired and the youngest scheduled instruction. */
  private queued: i32;
  private taken: i32;
  /** 1 for each physical number that would count as unmapped if it were an architectural one, at the number plus 1. */
  private looksUnmapped: Cells<u8>;
  /** For each need of registers, the position of the youngest scheduled instruction that has it, or -1. */
  private youngestNeeding: Cells<i64>;

  static create(count: i32): Registers {
    const registers = allocate<Registers>(offsetof<Registers>());
    registers.queued = count;
    registers.firstNamer = i64.MAX_VALUE;
    registers.looksUnmapped = Cells.allocate<u8>(MOST_PHYSICAL + 1);
    memory.fill(changetype<usize>(registers.looksUnmapped) + 1, 1, MOST_PHYSICAL);
    registers.youngestNeeding = Cells.allocate<i64>(MOST_NEED + 1);
    registers.forgetNeeds();
    return registers;
  }

  /** Gives registers to the unscheduled instructions before `end`, as far as the walk gets. Returns where it stops. */
  take(core: Core, end: i64): i64 {
    const queued = this.queued;
    let stop = end;
    if (queued - core.at(end - 1).registersTaken < MOST_NEED) {
      stop = core.scheduled;
      let free = queued - this.taken;
      if (i32(core.at(stop).need) > free || !this.passesScheduled(core, free)) return stop;
      do free = queued - core.at(stop++).registersTaken;
      while (i32(stop < end) & i32(i32(core.at(stop).need) <= free));
    }
    this.taken = core.at(stop - 1).registersTaken;
    if (core.scheduled <= core.renaming.lastFirstMapper) this.noteRenamed(core, stop);
    return stop;
  }

  /** Of the unretired instructions before `end`. */
  commit(core: Core, end: i64): void {
    this.queued = core.at(end - 1).registersQueued;
    if (core.retired > core.renaming.lastFirstMapper) return;
    for (let position = max(core.retired, this.firstNamer); position < end; position++) {
      for (let rest = core.at(position).destinations; rest !== 0; rest >>= 8) this.map(ARCHITECTURAL + (rest & 255));
    }
  }

  /** The walk also tests the scheduled entries, and takes their physical sources for architectural ones. */
  private passesScheduled(core: Core, free: i32): bool {
    if (free >= MOST_NEED) return true;
    this.countNeeds(core);
    let youngest: i64 = -1;
    for (let need = MOST_NEED; need > free; need--) youngest = max(youngest, this.youngestNeeding[need]);
    return youngest < core.retired;
  }

  private countNeeds(core: Core): void {
    const flags = this.looksUnmapped;
    const end = core.scheduled;
    for (let position = max(this.countedTo, max(core.retired, this.firstNamer)); position < end; position++) {
      const instruction = core.at(position);
      const sources = instruction.physicalSources;
      const low = i32(flags[u16(sources)]) + flags[u16(sources >> 16)];
      const high = i32(flags[u16(sources >> 32)]) + flags[u16(sources >> 48)];
      this.youngestNeeding[countRegisters(instruction.destinations) + low + high] = position;
    }
    this.countedTo = end;
  }

  /** A source with no current mapping gets a committed one too. */
  private noteRenamed(core: Core, end: i64): void {
    for (let position = max(core.scheduled, this.firstNamer); position < end; position++) {
      const instruction = core.at(position);
      for (let rest = instruction.sources; rest !== 0; rest >>= 8) {
        if (this.map(rest & 255)) this.map(ARCHITECTURAL + (rest & 255));
      }
      for (let rest = instruction.destinations; rest !== 0; rest >>= 8) this.map(rest & 255);
    }
  }

  /** Returns whether the number had looked unmapped. */
  private map(number: i32): bool {
    if (this.looksUnmapped[number + 1] === 0) return false;
    this.looksUnmapped[number + 1] = 0;
    this.forgetNeeds();
    return true;
  }

  private forgetNeeds(): void {
    this.countedTo = 0;
    memory.fill(changetype<usize>(this.youngestNeeding), 255, (MOST_NEED + 1) * sizeof<i64>());
  }
}
