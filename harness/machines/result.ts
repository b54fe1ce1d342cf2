import type { AccessTypeName } from '../policy/access.ts';

/** Part of every stored result's key. Raise it with any change that moves a simulated number. */
export const ENGINE_VERSION = 1;

export interface HitsAndMisses {
  readonly hits: number;
  readonly misses: number;
}

/** Only ChampSim's machine has page walks at the LLC. */
export type LlcCounts = Readonly<Record<AccessTypeName, HitsAndMisses> & { translation?: HitsAndMisses }>;

/** What a core did since warm-up ended. */
export interface CoreCounts {
  readonly instructions: number;
  readonly cycles: number;
  readonly llc: LlcCounts;
  /** How often its trace started again, warm-up included. */
  readonly wraps: number;
}

/** A core's retired instructions and the cycle, both counted from the start of the run. */
export interface Position {
  readonly instructions: number;
  readonly cycle: number;
}

/** Reported as it happens, in the order in which the kit prints it. */
export type MachineEvent =
  | { readonly kind: 'wrap'; readonly core: number }
  /** After every 1,000,000 instructions that a core retires. */
  | ({ readonly kind: 'heartbeat'; readonly core: number } & Position)
  /** Where each core's measurement starts. */
  | { readonly kind: 'warm'; readonly cores: readonly Position[] }
  | ({ readonly kind: 'finish'; readonly core: number } & CoreCounts);

export interface MachineResult {
  /** Each core at the moment it finished. */
  readonly cores: readonly CoreCounts[];
  /** Each core at the end of the run: a finished core keeps running. */
  readonly totals: readonly CoreCounts[];
}
