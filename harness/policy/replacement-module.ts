import type { Policy } from './contract.ts';

/** A request at the LLC, with all that ChampSim knows of it. The caller may reuse the object. */
export interface ModuleRequest {
  readonly core: number;
  readonly set: number;
  /** ChampSim's number for it: a page walk is 4. */
  readonly type: number;
  /** The request's own physical byte address, offset included. */
  readonly address: number;
  /** The unsigned 32-bit halves of the virtual address, and of the pc. */
  readonly virtualLow: number;
  readonly virtualHigh: number;
  readonly pcLow: number;
  readonly pcHigh: number;
  readonly id: number;
  /** Whether the LLC's own prefetcher made it, and no other request has taken it over. */
  readonly isOwnPrefetch: boolean;
  readonly isWarmup: boolean;
}

/**
 * How ChampSim's machine speaks to a policy that was written for ChampSim, in place of `victim` and `update`.
 * The module keeps its own blocks from these calls, clears offsets, and drops what its interface does not hear of.
 */
export interface ReplacementModule {
  /** If not, `miss` does nothing, and need not be called. */
  readonly hearsMisses: boolean;
  /** Called at an install, only if the set has no invalid way. Returns a way, or the number of ways to bypass. */
  victim(request: ModuleRequest): number;
  hit(request: ModuleRequest, way: number): void;
  /** Called at every lookup that misses, merges and repeats included. */
  miss(request: ModuleRequest): void;
  /** Called at every install or bypass. */
  fill(request: ModuleRequest, way: number): void;
}

/** The side of a built policy that ChampSim's machine prefers, if it has one. */
export function moduleOf(policy: Policy): ReplacementModule | undefined {
  return (policy as { readonly [MODULE]?: ReplacementModule })[MODULE];
}

/** A symbol, so that a user's script cannot offer that side, which the audit would not see. */
export const MODULE = Symbol('replacement module');
