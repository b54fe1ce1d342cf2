import type { TurnoverCounts } from '../llc/turnover.ts';
import type { AccessTypeName } from '../policy/access.ts';

export interface HitsAndMisses {
  readonly hits: number;
  readonly misses: number;
}

/** Only ChampSim's machine has page walks at the LLC. */
export type LlcCounts = Readonly<Record<AccessTypeName, HitsAndMisses> & { translation?: HitsAndMisses }>;

/** The share of the LLC's places that held a line, whichever core's. */
export interface Occupancy {
  /** When warm-up ended. */
  readonly atStart: number;
  /** When the counts were taken. */
  readonly atEnd: number;
}

/** What helps to explain a result. Every machine supplies it, but runs that release 0.1.0 stored have none. */
export interface Diagnostics {
  /** Where the core's measurement began. */
  readonly start: Position;
  readonly turnover: TurnoverCounts;
  readonly occupancy: Occupancy;
}

/** What a core did since warm-up ended. */
export interface CoreCounts extends Partial<Diagnostics> {
  readonly instructions: number;
  readonly cycles: number;
  /** As its simulator reports them. ChampSim does so at the end of the whole run, also for a core that finished early. */
  readonly llc: LlcCounts;
  /** Where `llc` goes on after the core has finished: the part that belongs to `instructions`. */
  readonly llcAtFinish?: LlcCounts;
  /** How often its trace started again, warm-up included. */
  readonly wraps: number;
}

/** A core's retired instructions and the cycle, both counted from the start of the run. */
export interface Position {
  readonly instructions: number;
  readonly cycle: number;
}

export const HEARTBEAT_INSTRUCTIONS = 1_000_000;

/** Reported as it happens, in the order in which the kit prints it. */
export type MachineEvent =
  | { readonly kind: 'wrap'; readonly core: number }
  /** After every `HEARTBEAT_INSTRUCTIONS` that a core retires. */
  | ({ readonly kind: 'heartbeat'; readonly core: number } & Position)
  /** Where each core's measurement starts. */
  | { readonly kind: 'warm'; readonly cores: readonly Position[] }
  /** Only in a run that was given an `interval`: a core's measured instructions have passed a multiple of it. */
  | ({ readonly kind: 'interval'; readonly core: number } & CoreCounts)
  | ({ readonly kind: 'finish'; readonly core: number } & CoreCounts);

export interface MachineResult {
  /** Each core at the moment it finished. */
  readonly cores: readonly CoreCounts[];
  /** Each core at the end of the run: a finished core keeps running. */
  readonly totals: readonly CoreCounts[];
}
