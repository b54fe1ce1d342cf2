import { TO_THE_END } from '../model.ts';
import {
  type CoreCounts,
  HEARTBEAT_INSTRUCTIONS,
  type MachineEvent,
  type MachineResult,
  type Position,
} from '../result.ts';
import type { LlcLines } from './llc-lines.ts';
import type { Tally } from './tally.ts';

interface CoreProgress {
  readonly tally: Tally;
  nextHeartbeat: number;
  /** In measured instructions. */
  nextInterval: number;
  isWarm: boolean;
  wraps: number;
  start?: Position;
  result?: CoreCounts;
}

export interface PhaseParts {
  cycle(): number;
  readonly llc: LlcLines;
  readonly tallies: readonly Tally[];
  readonly warmup: number;
  readonly instructions: number;
  readonly interval: number;
  report(event: MachineEvent): void;
  onAnyWarm(): void;
  /** A core is warm while others are not. */
  onEarlyWarm(core: number): void;
  onAllWarm(): void;
  onAllFinished(): void;
}

/** Follows each core through warm-up and its measured instructions, and takes its result. */
export class Phases {
  private readonly cores: CoreProgress[];
  private supplied = 0;
  /** In a run to the end of a trace, its length, once that is known. */
  private end = Infinity;

  constructor(private readonly parts: PhaseParts) {
    this.cores = parts.tallies.map((tally) => ({
      tally,
      nextHeartbeat: tally.retired + HEARTBEAT_INSTRUCTIONS,
      nextInterval: parts.interval,
      isWarm: false,
      wraps: 0,
    }));
    for (const core of this.cores) this.setMilestone(core);
  }

  get isFinished(): boolean {
    return this.cores.every((core) => core.result !== undefined);
  }

  result(): MachineResult {
    return {
      cores: this.cores.map((core) => core.result as CoreCounts),
      totals: this.cores.map((_, id) => this.countsOf(id)),
    };
  }

  noteSupply(instructions: number, wrapped: boolean): void {
    if (wrapped && this.parts.instructions === TO_THE_END) {
      this.end = Math.min(this.end, this.supplied);
      this.setMilestone(this.cores[0]);
    }
    this.supplied += instructions;
  }

  noteWrap(id: number): void {
    // The core reads ahead of the last instruction, as it does of any last measured one.
    if (this.parts.instructions === TO_THE_END) return;
    this.cores[id].wraps++;
    this.parts.report({ kind: 'wrap', core: id });
  }

  /** The end of a turn in which a core reached its milestone. */
  check(id: number): void {
    const { cycle, warmup, report } = this.parts;
    const core = this.cores[id];
    const { retired } = core.tally;
    if (retired >= core.nextHeartbeat) {
      core.nextHeartbeat += HEARTBEAT_INSTRUCTIONS;
      report({ kind: 'heartbeat', core: id, instructions: retired, cycle: cycle() });
    }
    if (!core.isWarm && retired > warmup) this.warm(id);
    if (core.start && !core.result) this.measure(id, retired - core.start.instructions);
    this.setMilestone(core);
  }

  private measure(id: number, measured: number): void {
    const { instructions, interval, report } = this.parts;
    if (measured >= instructions || this.cores[id].tally.retired >= this.end) {
      this.finish(id);
    } else if (measured >= this.cores[id].nextInterval) {
      this.cores[id].nextInterval = (Math.floor(measured / interval) + 1) * interval;
      report({ kind: 'interval', core: id, ...this.countsOf(id) });
    }
  }

  private warm(id: number): void {
    const { cycle, llc, report } = this.parts;
    this.cores[id].isWarm = true;
    this.parts.onAnyWarm();
    if (!this.cores.every((core) => core.isWarm)) {
      this.parts.onEarlyWarm(id);
      return;
    }
    llc.zeroCounts();
    const starts = this.cores.map((core, other) => {
      // The cores after this one have not yet had their turn in this cycle.
      core.start = { instructions: core.tally.retired, cycle: other <= id ? cycle() : cycle() - 1 };
      this.setMilestone(core);
      return core.start;
    });
    this.parts.onAllWarm();
    report({ kind: 'warm', cores: starts });
  }

  private finish(id: number): void {
    const result = this.countsOf(id);
    this.cores[id].result = result;
    this.parts.report({ kind: 'finish', core: id, ...result });
    if (this.isFinished) this.parts.onAllFinished();
  }

  private countsOf(id: number): CoreCounts {
    const { tally, wraps } = this.cores[id];
    const start = this.cores[id].start as Position;
    return {
      instructions: tally.retired - start.instructions,
      cycles: this.parts.cycle() - start.cycle,
      llc: this.parts.llc.countsOf(id),
      wraps,
      start,
      ...this.parts.llc.diagnosticsOf(id),
    };
  }

  private setMilestone({ tally, nextHeartbeat, nextInterval, isWarm, start, result }: CoreProgress): void {
    const warmAt = isWarm ? Infinity : this.parts.warmup + 1;
    const countAt = start && !result ? start.instructions + Math.min(nextInterval, this.parts.instructions) : Infinity;
    tally.setMilestone(Math.min(nextHeartbeat, warmAt, countAt, result ? Infinity : this.end));
  }
}
