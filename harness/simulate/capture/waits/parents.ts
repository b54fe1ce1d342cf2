import { WaitCode } from '../../../llc/stream/waits.ts';

const NONE = -1;

/** For the instruction in each slot, the two nearest requests that its address depends on. */
export class Parents {
  /** These have `WaitCode.Parents` entries a slot. A chain is the cycles from the answer to the address. */
  readonly requests: Float64Array;
  readonly chains: Float64Array;
  /** How many instructions back the load is that waits for the request. */
  private readonly distances: Int32Array;

  constructor(slots: number) {
    this.requests = new Float64Array(slots * WaitCode.Parents);
    this.chains = new Float64Array(slots * WaitCode.Parents);
    this.distances = new Int32Array(slots * WaitCode.Parents);
  }

  clear(slot: number): void {
    this.requests[slot * WaitCode.Parents] = this.requests[slot * WaitCode.Parents + 1] = NONE;
  }

  /** `waiter` is the slot of the load that waits for `request`. */
  add(slot: number, request: number, waiter: number, distance: number, chain: number): void {
    const first = slot * WaitCode.Parents;
    const remoteness = this.remotenessOf(first, waiter);
    const otherRemoteness = this.remotenessOf(first + 1, waiter);
    if (Math.max(remoteness, otherRemoteness) < distance) return;
    const entry = remoteness >= otherRemoteness ? first : first + 1;
    this.requests[entry] = request;
    this.chains[entry] = chain;
    this.distances[entry] = distance;
  }

  /** An entry is free if it is empty, or if the waiter depends on that request too, which then says the same. */
  private remotenessOf(entry: number, waiter: number): number {
    const { requests } = this;
    const request = requests[entry];
    const first = waiter * WaitCode.Parents;
    const isFree = request === NONE || request === requests[first] || request === requests[first + 1];
    return isFree ? Infinity : this.distances[entry];
  }
}
