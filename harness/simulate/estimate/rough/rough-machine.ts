import { Info, Kind, type RequestBlock } from '../../../llc/stream/block.ts';
import { Outcome, type OutcomeListener, type Outcomes } from '../../../llc/stream/outcomes.ts';
import type { BaselineRun } from '../../../llc/stream/stream-file.ts';
import { ticksOfStep, WaitCode } from '../../../llc/stream/waits.ts';
import { modelOf } from '../../../machines/models.ts';
import type { MemorySketch } from '../../../machines/sketch.ts';
import { PREFETCH, RFO, WRITEBACK } from '../../../policy/access.ts';
import type { Config } from '../../../policy/config.ts';
import { Cost } from './costs.ts';
import { RoughCore } from './rough-core.ts';
import { RoughDram } from './rough-dram.ts';

/** The share of a hit's latency that lies before the LLC's lookup. */
const OUTWARD_SHARE = 0.6;
/** How long stores and prefetches can queue for an MSHR before the core feels it. */
const QUEUED_CYCLES = 200;

/** Times a replay from its stream's waits: it visits the requests, and no instruction. */
export class RoughMachine implements OutcomeListener {
  private readonly cores: RoughCore[];
  private readonly memory: MemorySketch;
  private readonly dram: RoughDram;
  /** By row of the block's waits. */
  private answers = new Float64Array(0);
  /** For each core, its next row and the end of its rows. */
  private readonly next: Int32Array;
  private readonly ends: Int32Array;

  /** `paces` has, for each core and window, the cycles that a nominal cycle takes. */
  constructor(config: Config, { windowEnds }: Pick<BaselineRun, 'windowEnds'>, paces: readonly (readonly number[])[]) {
    const { memory } = modelOf(config).sketch(config);
    this.memory = memory;
    this.cores = windowEnds.map((ends, core) => new RoughCore(ends, paces[core], config.l1d.mshrs, memory.hitLatency));
    this.dram = new RoughDram(config.dram, memory);
    this.next = new Int32Array(config.cores);
    this.ends = new Int32Array(config.cores);
  }

  /** The core whose clock is earliest goes next, so that the cores meet in DRAM as they would. */
  hear(block: RequestBlock, outcomes: Outcomes): void {
    const { cores, next, ends } = this;
    this.startBlock(block);
    for (let left = block.waits.length; left > 0; left--) {
      let earliest = -1;
      for (let core = 0; core < cores.length; core++) {
        if (next[core] < ends[core] && (earliest < 0 || cores[core].clock < cores[earliest].clock)) earliest = core;
      }
      this.serve(cores[earliest], block, outcomes, next[earliest]++);
    }
  }

  /** For each core, its counts by window and then by `Cost`. */
  finish(): Float64Array[] {
    for (const core of this.cores) core.finish();
    return this.cores.map(({ counts }) => counts.subarray(0, counts.length - Cost.Count));
  }

  /** A block's requests were made at about one time, so its cores start together however far they have drifted. */
  private startBlock({ waits, info }: RequestBlock): void {
    const { cores, next, ends } = this;
    if (this.answers.length < waits.length) this.answers = new Float64Array(waits.length);
    const latest = Math.max(...cores.map(({ clock }) => clock));
    const coreOf = (row: number): number => (info[waits.request[row]] >>> Info.CoreShift) & Info.CoreMask;
    for (const [id, core] of cores.entries()) {
      core.skipTo(latest);
      next[id] = id === 0 ? 0 : ends[id - 1];
      ends[id] = firstWhere(waits.length, (row) => coreOf(row) > id);
    }
  }

  private serve(core: RoughCore, block: RequestBlock, outcomes: Outcomes, row: number): void {
    const { waits } = block;
    const { hitLatency } = this.memory;
    const place = waits.request[row];
    const type = (block.info[place] >>> Info.KindShift) & Kind.TypeMask;
    const outcome = outcomes.flags[place];
    core.advance(core.position + ticksOfStep(waits.step[row]) / WaitCode.TicksPerCycle);
    let filled = core.clock;
    if (type !== WRITEBACK) {
      const isAwaited = waits.barrier[row] !== WaitCode.NoBarrier;
      filled = this.issueOf(core, block, row, type) + OUTWARD_SHARE * hitLatency;
      if (!(outcome & Outcome.Hit)) {
        filled = this.dram.read(block.lineLow(place), filled) + this.memory.missLatency;
        this.countMiss(core, type, isAwaited);
      }
      const answer = filled + (1 - OUTWARD_SHARE) * hitLatency;
      this.answers[row] = answer;
      if (waits.link[row] & WaitCode.HoldsMshr) core.holdMshr(answer);
      if (isAwaited) core.block(waits.barrier[row] / WaitCode.TicksPerCycle, answer + waits.tail[row] * WaitCode.Grain);
    }
    if (outcome & Outcome.WritesBack) {
      this.dram.write(outcomes.victims[place], filled);
      for (let other = 0; other < this.cores.length; other++) this.cores[other].count(Cost.DirtyEviction);
    }
  }

  /** When its sources are ready, its parent has been answered and it has an MSHR. */
  private issueOf(core: RoughCore, { waits }: RequestBlock, row: number, type: number): number {
    const back = waits.link[row] & WaitCode.ParentMask;
    let issue = core.clock + waits.issue[row] * WaitCode.Grain;
    if (back > 0) issue = Math.max(issue, this.answers[row - back] + waits.chain[row] * WaitCode.Grain);
    if (!(waits.link[row] & WaitCode.HoldsMshr) || core.nextMshr() <= issue) return issue;
    if (type === RFO || type === PREFETCH) core.clock = Math.max(core.clock, core.nextMshr() - QUEUED_CYCLES);
    return core.nextMshr();
  }

  private countMiss(core: RoughCore, type: number, isAwaited: boolean): void {
    const { cores } = this;
    if (type === PREFETCH) core.count(isAwaited ? Cost.AwaitedPrefetchMiss : Cost.OtherPrefetchMiss);
    else core.count(type === RFO ? Cost.RfoMiss : Cost.LoadMiss);
    for (let other = 0; other < cores.length; other++)
      if (cores[other] !== core) cores[other].count(Cost.OtherCoresMiss);
  }
}

/** `holds` must be false up to some row, and true from there on. */
function firstWhere(length: number, holds: (row: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
