import type { TurnoverCounts } from '../../llc/turnover.ts';
import type { PrivateCacheName, RequestTypeName } from './config/machine.ts';

/** Part of every stored result's key. Raise it with any change that moves a simulated number. */
export const CHAMPSIM_ENGINE_VERSION = 1;

/** The kinds that ChampSim reports, in its order. Other branches and those of no kind are not counted. */
export const BRANCH_KINDS = [
  'DIRECT_JUMP',
  'INDIRECT',
  'CONDITIONAL',
  'DIRECT_CALL',
  'INDIRECT_CALL',
  'RETURN',
] as const;
export type BranchKindName = (typeof BRANCH_KINDS)[number];

/** How often ChampSim checks that each core is getting on. */
export const TICKS_PER_STRETCH = 10_000_000;

export type PhaseName = 'warmup' | 'measured';

/** Retired instructions, and cycles of the core's own clock. */
export interface Progress {
  readonly instructions: number;
  readonly cycles: number;
}

/** What a core has done since the phase began. */
export interface CoreCounts extends Progress {
  readonly branches: Readonly<Record<BranchKindName, number>>;
  readonly mispredictions: Readonly<Record<BranchKindName, number>>;
  /** The ROB's length, summed over the mispredictions of every kind and of none. */
  readonly robLengthSum: number;
  /** How often its trace started again, warm-up included. */
  readonly wraps: number;
  /** Its own requests at the LLC so far. */
  readonly llc: CountsByType;
  readonly turnover: TurnoverCounts;
  /** The share of the LLC's places that hold a line now, whichever core's. */
  readonly occupancy: number;
}

export interface RequestCounts {
  readonly hits: number;
  /** Merges included. */
  readonly misses: number;
  readonly merges: number;
  /** Bypasses included. */
  readonly installs: number;
}

export type CountsByType = Readonly<Record<RequestTypeName, RequestCounts>>;

export interface CacheCounts {
  /** An entry for each core of the machine, core 0 first, in a private cache too. */
  readonly byCore: readonly CountsByType[];
  readonly prefetches: Readonly<Record<'requested' | 'issued' | 'useful' | 'useless', number>>;
  /** In the cache's cycles, over the installs of every type but PREFETCH. */
  readonly missLatencySum: number;
}

export interface DramChannelCounts {
  readonly readRowHits: number;
  readonly readRowMisses: number;
  readonly writeRowHits: number;
  readonly writeRowMisses: number;
  readonly congestions: number;
  readonly congestedBeats: number;
  readonly writeQueueFull: number;
  readonly refreshes: number;
}

/** The measured phase. Every list of cores starts with core 0. */
export interface ChampSimResult {
  /** Each core at the moment it finished. */
  readonly cores: readonly CoreCounts[];
  /** Each core at the end of the phase, which is also when all the counts below were taken. */
  readonly totals: readonly CoreCounts[];
  readonly caches: readonly Readonly<Record<PrivateCacheName, CacheCounts>>[];
  readonly llc: CacheCounts;
  readonly dram: readonly DramChannelCounts[];
}

/** Reported as it happens, in the order in which ChampSim prints it. */
export type ChampSimEvent =
  | { readonly kind: 'wrap'; readonly core: number }
  /** The last free page has been taken. */
  | { readonly kind: 'pages-reused' }
  /** One of the run's first ten returns to below their call. */
  | { readonly kind: 'backward-return'; readonly core: number }
  | {
      readonly kind: 'heartbeat';
      readonly core: number;
      readonly sinceStart: Progress;
      readonly sincePhase: Progress;
      readonly sinceLast: Progress;
    }
  /** What a core that is not halted retired in the phase's last `TICKS_PER_STRETCH`. */
  | { readonly kind: 'stretch'; readonly phase: PhaseName; readonly core: number; readonly instructions: number }
  /** An unfinished core's measured instructions have passed a multiple of the run's `interval`. */
  | { readonly kind: 'interval'; readonly core: number; readonly counts: CoreCounts }
  /** dpc4 halts a core that finishes warm-up, before any `finish` of that tick. */
  | { readonly kind: 'halt'; readonly core: number; readonly counts: CoreCounts }
  | { readonly kind: 'finish'; readonly phase: PhaseName; readonly core: number; readonly counts: CoreCounts }
  | { readonly kind: 'phase-end'; readonly phase: PhaseName; readonly cores: readonly CoreCounts[] };
