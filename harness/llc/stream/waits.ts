export const WAIT_BYTES = 12;
/** A step with this bit is in long units. */
const LONG_STEP = 0x8000;
const TICKS_PER_LONG_UNIT = 4096;

export const enum WaitCode {
  /** An index and a running sum, say. More are rare. */
  Parents = 2,
  /** Steps and barriers are in ticks, so that the instructions of one cycle keep their order. */
  TicksPerCycle = 4,
  /** The unit of `issue`, `chains` and `tail`. */
  Grain = 3,
  NoBarrier = 0xffff,
  ParentMask = 0x7f,
  HoldsMshr = 0x80,
}

/**
 * When a core makes a request and when it needs the answer. Times are *nominal* cycles since the measurement began:
 * those that the core would take if nothing missed in its L2.
 */
export class Wait {
  /** When the instruction that makes the request is dispatched. */
  start = 0;
  /** From then until it can leave. */
  issue = 0;
  /** The numbers of the earlier requests whose answers its address depends on, or -1. */
  readonly parents = new Array<number>(WaitCode.Parents).fill(-1);
  /** From each of those answers until it can leave. */
  readonly chains = new Array<number>(WaitCode.Parents).fill(0);
  /** The first dispatch that must wait for the answer: past the window, or past a mispredicted branch. -1 if none. */
  barrier = -1;
  /** From the answer to that dispatch. */
  tail = 0;
  holdsMshr = false;

  copy(other: Readonly<Wait>): void {
    this.start = other.start;
    this.issue = other.issue;
    this.barrier = other.barrier;
    this.tail = other.tail;
    this.holdsMshr = other.holdsMshr;
    for (let parent = 0; parent < WaitCode.Parents; parent++) {
      this.parents[parent] = other.parents[parent];
      this.chains[parent] = other.chains[parent];
    }
  }
}

/** The waits of a block's requests, core by core, and each core's in the order of their starts. */
export class WaitColumns {
  /** Its place in the block. */
  readonly request: Uint16Array;
  /** From the start of the core's last request. */
  readonly step: Uint16Array;
  /** From its own start. */
  readonly barrier: Uint16Array;
  readonly issue: Uint8Array;
  readonly tail: Int8Array;
  /** These two have `Parents` entries a row. A link is how many rows back the parent is, or 0, and `HoldsMshr`. */
  readonly links: Uint8Array;
  readonly chains: Uint8Array;

  constructor(
    buffer: ArrayBufferLike,
    offset: number,
    readonly length: number,
  ) {
    this.request = new Uint16Array(buffer, offset, length);
    this.step = new Uint16Array(buffer, offset + 2 * length, length);
    this.barrier = new Uint16Array(buffer, offset + 4 * length, length);
    this.issue = new Uint8Array(buffer, offset + 6 * length, length);
    this.tail = new Int8Array(buffer, offset + 7 * length, length);
    this.links = new Uint8Array(buffer, offset + 8 * length, WaitCode.Parents * length);
    this.chains = new Uint8Array(buffer, offset + 10 * length, WaitCode.Parents * length);
  }
}

export function ticksOfStep(step: number): number {
  return step < LONG_STEP ? step : (step - LONG_STEP) * TICKS_PER_LONG_UNIT;
}

function stepOf(ticks: number): number {
  if (ticks < LONG_STEP) return Math.max(0, ticks);
  return LONG_STEP + Math.min(LONG_STEP - 1, Math.floor(ticks / TICKS_PER_LONG_UNIT));
}

const ticksOf = (cycles: number): number => Math.round(cycles * WaitCode.TicksPerCycle);

const grainsOf = (cycles: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, Math.round(cycles / WaitCode.Grain)));

/** Collects the waits of one block at a time. */
export class WaitPacker {
  length = 0;
  /** These three are by place in the block. */
  private readonly waits: Wait[] = [];
  private readonly ranks: Float64Array;
  private readonly rows: Uint16Array;
  /** For each core, the places of its requests in the order of their starts, and the ticks that its steps add up to. */
  private readonly cores: { readonly order: number[]; ticks: number }[] = [];

  constructor(blockRequests: number) {
    this.ranks = new Float64Array(blockRequests);
    this.rows = new Uint16Array(blockRequests);
  }

  /** A prefetch follows the demand of the load that caused it. */
  add(place: number, core: number, wait: Readonly<Wait>, isPrefetch: boolean): void {
    const { ranks } = this;
    while (this.waits.length <= place) this.waits.push(new Wait());
    while (this.cores.length <= core) this.cores.push({ order: [], ticks: 0 });
    this.waits[place].copy(wait);
    ranks[place] = 2 * ticksOf(wait.start) + Number(isPrefetch);
    // Requests come nearly in order.
    const { order } = this.cores[core];
    let row = order.length;
    for (; row > 0 && ranks[order[row - 1]] > ranks[place]; row--) order[row] = order[row - 1];
    order[row] = place;
    this.length++;
  }

  /** `first` is the number of the block's first request. A parent in an earlier block is forgotten. */
  flush(columns: WaitColumns, first: number): void {
    let row = 0;
    for (const core of this.cores) {
      for (const place of core.order) this.rows[place] = row++;
      for (const place of core.order.splice(0)) {
        // What a step cannot hold is carried over to the next.
        const step = stepOf(ticksOf(this.waits[place].start) - core.ticks);
        core.ticks += ticksOfStep(step);
        this.write(columns, place, step, first);
      }
    }
    this.length = 0;
  }

  private write(columns: WaitColumns, place: number, step: number, first: number): void {
    const { start, issue, parents, chains, barrier, tail, holdsMshr } = this.waits[place];
    const row = this.rows[place];
    const ticksToBarrier = Math.max(0, ticksOf(barrier) - ticksOf(start));
    columns.request[row] = place;
    columns.step[row] = step;
    columns.barrier[row] = barrier < 0 ? WaitCode.NoBarrier : Math.min(WaitCode.NoBarrier, ticksToBarrier);
    columns.issue[row] = grainsOf(issue, 0, 255);
    for (let parent = 0; parent < WaitCode.Parents; parent++) {
      const back = parents[parent] < first ? 0 : row - this.rows[parents[parent] - first];
      const link = back > 0 && back <= WaitCode.ParentMask ? back : 0;
      columns.links[row * WaitCode.Parents + parent] = link | (holdsMshr ? WaitCode.HoldsMshr : 0);
      columns.chains[row * WaitCode.Parents + parent] = grainsOf(chains[parent], 0, 255);
    }
    columns.tail[row] = grainsOf(tail, -128, 127);
  }
}
