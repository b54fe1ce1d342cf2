import type { CoreSketch } from '../../../machines/sketch.ts';
import { type NominalTiming, REGISTERS, Trait } from './nominal-timing.ts';
import type { Parents } from './parents.ts';
import type { RecentInstructions } from './recent-instructions.ts';

const INDEPENDENT = -1;

/**
 * Follows a line's value from the load that waits for it through the window. An instruction's *depth* is the cycles
 * from the answer to its result.
 */
export class Dependents {
  /** What `follow` last found: the slot of the first instruction that cannot be dispatched without the answer. */
  barrier = 0;
  /** The cycles from the answer to that dispatch. */
  tail = 0;
  private readonly depths: Float64Array;
  private readonly registerDepths = new Float64Array(REGISTERS);
  /** When the later writers of a register are done, which ends their hiding of a stale one. */
  private readonly hiddenUntil = new Float64Array(REGISTERS);

  constructor(
    private readonly trace: RecentInstructions,
    private readonly timing: NominalTiming,
    private readonly parents: Parents,
    private readonly sketch: CoreSketch,
  ) {
    this.depths = new Float64Array(trace.mask + 1);
  }

  /** Makes `request` a parent of the loads that depend on `line`, and finds its barrier. */
  follow(request: number, waiter: number, line: number): void {
    const { trace, timing, sketch, depths } = this;
    this.barrier = timing.shutsOut[waiter];
    this.registerDepths.fill(INDEPENDENT);
    /** The latest nominal cycle at which the answer delays nothing. */
    let deadline = Infinity;
    /** Freezes that cannot begin before the answer, and so hide none of the wait. */
    let frozen = 0;
    let storeDepth = INDEPENDENT;
    for (let slot = waiter, distance = 0; slot !== this.barrier; slot = (slot + 1) & trace.mask, distance++) {
      let depth = this.depthOfSources(slot);
      if (trace.store[slot] !== 0) depth = storeDepth = Math.max(depth, storeDepth);
      if (depth >= 0) {
        frozen += timing.freezeOf(slot);
        if (trace.load[slot] !== 0) this.parents.add(slot, request, waiter, distance, depth + frozen);
        depth += (trace.load[slot] | trace.store[slot]) === 0 ? 1 : timing.done[slot] - timing.ready[slot];
      }
      if (trace.load[slot] !== 0) {
        const producer = timing.producer[slot];
        if (producer >= 0 && ((slot - producer) & trace.mask) <= distance) depth = Math.max(depth, depths[producer]);
        if (trace.loadsLine(slot, line)) depth = Math.max(depth, 0);
      }
      if (distance === 0) depth = 0;
      this.write(slot, depth);
      if (depth < 0) continue;
      deadline = Math.min(deadline, timing.dispatched[timing.shutsOut[slot]] - depth);
      if (!(timing.traits[slot] & Trait.Mispredicted)) continue;
      this.barrier = (slot + 1) & trace.mask;
      deadline = Math.min(deadline, timing.dispatched[this.barrier] - depth - sketch.refillLatency);
    }
    this.tail = timing.dispatched[this.barrier] - deadline + frozen;
  }

  private depthOfSources(slot: number): number {
    const dispatched = this.timing.dispatched[slot];
    let depth = INDEPENDENT;
    for (let rest = this.trace.sources[slot]; rest !== 0; rest >>>= 8) {
      const source = this.registerDepths[rest & 255];
      if (source > depth && this.hiddenUntil[rest & 255] <= dispatched) depth = source;
    }
    return depth;
  }

  private write(slot: number, depth: number): void {
    const { registerDepths, hiddenUntil } = this;
    const onlyHides = depth < 0 && this.sketch.readsStaleRegisters;
    this.depths[slot] = depth;
    for (let rest = this.trace.destinations[slot]; rest !== 0; rest >>>= 8) {
      const register = rest & 255;
      hiddenUntil[register] = onlyHides ? Math.max(hiddenUntil[register], this.timing.done[slot]) : 0;
      if (!onlyHides) registerDepths[register] = depth;
    }
  }
}
