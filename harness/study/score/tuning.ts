import type { Verdict } from '../../budget/verdict.ts';

export interface TunedCandidate {
  /** The text for `-p`. */
  readonly spec: string;
  /** How far it came. */
  readonly state: 'failed' | 'over budget' | 'dropped early' | 'estimated' | 'confirmed';
  /** The most on any track. Null if unbounded or unknown. */
  readonly bitsPerCore: number | null;
  /** How many it was screened on. */
  readonly workloads: number;
  /** Only from all the workloads that are tuned on, so that any two compare. */
  readonly estimatedScore: number | null;
  /** From exact runs of those workloads. */
  readonly score: number | null;
  /** From exact runs of the programs that were held out. It has no say in the choice. */
  readonly heldOutScore: number | null;
  /** Why it failed. */
  readonly cause: string | null;
}

export interface TuningReport {
  readonly version: 1;
  readonly tracks: readonly string[];
  readonly budgetBitsPerCore: number;
  readonly heldOutPrograms: readonly string[];
  /** In the order tried. The first is the starting point. */
  readonly candidates: readonly TunedCandidate[];
  /** With its verdict from a full audit on the traces. */
  readonly winner: TunedCandidate & { readonly verdict: Verdict };
}
