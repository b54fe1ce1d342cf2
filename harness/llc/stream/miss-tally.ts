import { PREFETCH, RFO, WRITEBACK } from '../../policy/access.ts';
import { mix32 } from '../../policy/random.ts';
import type { LlcRequest } from '../llc-request.ts';

/** Each core's measurement, cut into stretches of `length` instructions. */
export interface Windows {
  readonly length: number;
  readonly count: number;
  /** Each core's retired instructions when its measurement began. */
  readonly starts: readonly number[];
}

const PC_CLASSES = 16;

/** The things that cost a core time. One miss counts as several of them. */
export const enum Cost {
  Load,
  /** A load miss so soon after the last that the two may overlap. */
  NearLoad,
  /** A load miss with no instruction retired since the last. */
  OverlappedLoad,
  Rfo,
  Prefetch,
  /** A read that probably finds another row open in its bank. */
  RowConflict,
  /** Of any core. */
  DirtyEviction,
  OtherCoresRead,
  FirstPcClass,
}

export const COSTS = Cost.FirstPcClass + PC_CLASSES;

const NEAR_INSTRUCTIONS = 128;
const BANKS = 64;

/** Counts, for each core and window, what a replay's misses would have cost time. */
export class MissTally {
  /** By core, then window, then `Cost`. A last row takes what is not measured. */
  readonly counts: Float64Array;
  private readonly unmeasured: number;
  /** Where each core's present window starts in `counts`. */
  private readonly rows: Int32Array;
  private readonly lastLoadMiss: Float64Array;
  private readonly openPages = new Int32Array(BANKS);

  constructor(private readonly windows: Windows) {
    const cores = windows.starts.length;
    this.unmeasured = cores * windows.count * COSTS;
    this.counts = new Float64Array(this.unmeasured + COSTS);
    this.rows = new Int32Array(cores).fill(this.unmeasured);
    this.lastLoadMiss = new Float64Array(cores);
  }

  /** `instructions` is how many the request's core has retired. */
  note(request: LlcRequest, hit: boolean, instructions: number, isMeasured: boolean): void {
    const { core, type } = request;
    const { counts, rows } = this;
    const row = isMeasured ? this.rowOf(core, instructions) : this.unmeasured;
    rows[core] = row;
    if (hit || type === WRITEBACK) return;
    for (let other = 0; other < rows.length; other++) if (other !== core) counts[rows[other] + Cost.OtherCoresRead]++;
    if (this.opensRow(request.address)) counts[row + Cost.RowConflict]++;
    counts[row + Cost.FirstPcClass + (mix32(request.pcLow + type) & (PC_CLASSES - 1))]++;
    if (type === RFO || type === PREFETCH) {
      counts[row + (type === RFO ? Cost.Rfo : Cost.Prefetch)]++;
      return;
    }
    const gap = instructions - this.lastLoadMiss[core];
    this.lastLoadMiss[core] = instructions;
    counts[row + (gap === 0 ? Cost.OverlappedLoad : gap < NEAR_INSTRUCTIONS ? Cost.NearLoad : Cost.Load)]++;
  }

  noteDirtyEviction(): void {
    for (const row of this.rows) this.counts[row + Cost.DirtyEviction]++;
  }

  /** One core's counts in one window. */
  window(core: number, window: number): Float64Array {
    const row = (core * this.windows.count + window) * COSTS;
    return this.counts.subarray(row, row + COSTS);
  }

  private rowOf(core: number, instructions: number): number {
    const { length, count, starts } = this.windows;
    const window = Math.max(0, Math.min(count - 1, Math.floor((instructions - starts[core]) / length)));
    return (core * count + window) * COSTS;
  }

  /** Pages lie at random, so only lines of one page share a row. */
  private opensRow(address: number): boolean {
    const page = (address / 4096) | 0;
    const bank = (((address / 64) & 7) | (page << 3)) & (BANKS - 1);
    const opens = this.openPages[bank] !== page;
    this.openPages[bank] = page;
    return opens;
  }
}
