import type { CoreSketch } from '../../../machines/sketch.ts';
import type { Config } from '../../../policy/config.ts';
import { Operand, ShapeInfo } from '../../../trace/decoded/block.ts';
import { LINE_BITS, type RecentInstructions } from './recent-instructions.ts';
import { BranchGuesser, HashedCache, LruCache } from './stand-ins.ts';

export const REGISTERS = 256;
const STACK_POINTER = 6;
const REMEMBERED_STORES = 256;
/** Fetch starts anew after a taken branch, which loses half a cycle on average. */
const TAKEN_BRANCH_CYCLES = 0.5;

export const enum Trait {
  Mispredicted = 1,
  /** It misses in the STLB. */
  Walks = 2,
}

/**
 * Times each instruction as if nothing missed in the L2, by following its registers and its place in the window. The
 * columns are by slot. Their times leave out the core's freezes, which `frozen` adds up.
 */
export class NominalTiming {
  readonly dispatched: Float64Array;
  /** When its sources are ready. */
  readonly ready: Float64Array;
  readonly done: Float64Array;
  readonly retired: Float64Array;
  readonly frozen: Float64Array;
  /** What misses in the TLBs add to its latency. */
  readonly translation: Int32Array;
  readonly traits: Uint8Array;
  /** The slot of the first instruction that has no room in the window until this one retires. */
  readonly shutsOut: Int32Array;
  /** The slot of the store in the window that hands a load its value, or -1. */
  readonly producer: Int32Array;
  private readonly latestResults = new Float64Array(REGISTERS);
  private readonly slowestResults = new Float64Array(REGISTERS);
  private readonly storesByAddress = new Int32Array(REMEMBERED_STORES);
  private readonly branches: BranchGuesser;
  private readonly l1d: HashedCache;
  private readonly dtlb: HashedCache;
  private readonly stlb: LruCache;
  private oldest = 0;
  private heldRegisters = 0;
  private leftInLap: number;
  private nextDispatch = 0;
  private lastStore = 0;

  constructor(
    private readonly trace: RecentInstructions,
    private readonly sketch: CoreSketch,
    config: Config,
  ) {
    const slots = trace.mask + 1;
    this.dispatched = new Float64Array(slots);
    this.ready = new Float64Array(slots);
    this.done = new Float64Array(slots);
    this.retired = new Float64Array(slots);
    this.frozen = new Float64Array(slots);
    this.translation = new Int32Array(slots);
    this.traits = new Uint8Array(slots);
    this.shutsOut = new Int32Array(slots);
    this.producer = new Int32Array(slots);
    this.branches = new BranchGuesser(sketch.historyBits);
    this.l1d = new HashedCache(config.l1d);
    this.dtlb = new HashedCache(config.dtlb);
    this.stlb = new LruCache(config.stlb);
    this.leftInLap = sketch.lap;
  }

  /** The nominal cycle of its dispatch. */
  startOf(slot: number): number {
    return this.dispatched[slot] + this.frozen[slot];
  }

  freezeOf(slot: number): number {
    return this.traits[slot] & Trait.Walks ? this.sketch.walkFreeze : 0;
  }

  /** Times the instruction that was just read. */
  add(slot: number): void {
    const { trace, sketch } = this;
    const last = (slot - 1) & trace.mask;
    const info = trace.info[slot];
    if (sketch.foldsStackPointer) trace.destinations[slot] = withoutStackPointer(trace.destinations[slot]);
    const dispatched = this.dispatch(slot);
    let ready = this.sourcesReady(slot, dispatched);
    // A store cannot start before an older one has.
    if (trace.store[slot] !== 0) ready = this.lastStore = Math.max(ready, this.lastStore);
    this.traits[slot] = this.translation[slot] = 0;
    this.producer[slot] = -1;
    const done =
      info & ShapeInfo.OperandsMask
        ? this.access(slot, ready)
        : Math.max(ready, dispatched + sketch.dispatchLatency) + 1;
    for (let rest = trace.destinations[slot]; rest !== 0; rest >>>= 8) {
      this.latestResults[rest & 255] = done;
      this.slowestResults[rest & 255] = Math.max(done, this.slowestResults[rest & 255]);
    }
    this.dispatched[slot] = dispatched;
    this.ready[slot] = ready;
    this.done[slot] = done;
    this.retired[slot] = Math.max(done, this.retired[last] + 1 / sketch.width);
    this.frozen[slot] = this.frozen[last] + this.freezeOf(slot);
    this.nextDispatch = dispatched + 1 / sketch.width;
    if (info & ShapeInfo.Branch) this.branch(slot, info & ShapeInfo.Taken ? 1 : 0);
  }

  /** Retires what must make room for it, and returns when that is done. */
  private dispatch(slot: number): number {
    const { trace, sketch } = this;
    const startsLap = this.leftInLap === 0;
    this.leftInLap = (startsLap ? sketch.lap : this.leftInLap) - 1;
    this.heldRegisters += countOf(trace.destinations[slot]);
    let time = this.nextDispatch;
    for (let { oldest } = this; oldest !== slot; oldest = this.oldest = (oldest + 1) & trace.mask) {
      const hasRoom = ((slot - oldest) & trace.mask) < sketch.window && this.heldRegisters <= sketch.registers;
      if (hasRoom && !startsLap) break;
      this.shutsOut[oldest] = slot;
      this.heldRegisters -= countOf(trace.destinations[oldest]);
      time = Math.max(time, this.retired[oldest]);
    }
    return time;
  }

  private sourcesReady(slot: number, dispatched: number): number {
    let ready = dispatched;
    for (let rest = this.trace.sources[slot]; rest !== 0; rest >>>= 8) {
      const latest = this.latestResults[rest & 255];
      const isStale = latest <= dispatched && this.sketch.readsStaleRegisters;
      ready = Math.max(ready, isStale ? this.slowestResults[rest & 255] : latest);
    }
    return ready;
  }

  /** Returns when its loads and its store are done. */
  private access(slot: number, ready: number): number {
    const { trace, sketch } = this;
    let done = ready;
    if (trace.load[slot] !== 0) done = this.load(slot, trace.load[slot], ready);
    if (trace.secondLoad[slot] !== 0) done = Math.max(done, this.load(slot, trace.secondLoad[slot], ready));
    const address = trace.store[slot];
    if (address === 0) return done;
    this.l1d.hits(address >> LINE_BITS);
    this.storesByAddress[storeIndexOf(address)] = slot;
    return Math.max(done, ready + this.translate(slot, address) + sketch.storeLatency);
  }

  private load(slot: number, address: number, ready: number): number {
    const { trace, sketch } = this;
    const store = this.storesByAddress[storeIndexOf(address)];
    const age = (slot - store) & trace.mask;
    if (trace.store[store] === address && age > 0 && age <= ((slot - this.oldest) & trace.mask)) {
      this.producer[slot] = store;
      if (this.retired[store] > ready) return Math.max(ready + 1, this.done[store]);
    }
    const miss = this.l1d.hits(address >> LINE_BITS) ? 0 : sketch.l2Latency;
    return ready + this.translate(slot, address) + sketch.loadLatency + miss;
  }

  private translate(slot: number, address: number): number {
    const page = address >> Operand.PageShift;
    if (this.dtlb.hits(page)) return 0;
    const walks = !this.stlb.hits(page);
    if (walks) this.traits[slot] |= Trait.Walks;
    this.translation[slot] = this.sketch.stlbLatency + (walks ? this.sketch.walkLatency : 0);
    return this.translation[slot];
  }

  private branch(slot: number, taken: 0 | 1): void {
    if (this.branches.mispredicts(this.trace.pc[slot], taken)) {
      this.traits[slot] |= Trait.Mispredicted;
      this.nextDispatch = this.done[slot] + this.sketch.refillLatency;
    } else if (taken) this.nextDispatch += TAKEN_BRANCH_CYCLES;
  }
}

const storeIndexOf = (address: number): number => (address >> 2) & (REMEMBERED_STORES - 1);

/** Registers are a byte each, with no gaps. */
const countOf = (registers: number): number => (39 - Math.clz32(registers)) >> 3;

function withoutStackPointer(registers: number): number {
  let kept = 0;
  for (let rest = registers; rest !== 0; rest >>>= 8) {
    if ((rest & 255) !== STACK_POINTER) kept = (kept << 8) | (rest & 255);
  }
  return kept;
}
