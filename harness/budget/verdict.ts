import type { Mark } from '../loaders/conduct.ts';
import type { Need } from '../policy/capabilities.ts';
import type { LedgerRow } from '../policy/ledger.ts';

/** From best to worst. Where several apply, the worst stands. */
export const VERDICTS = [
  'verified',
  'declared',
  'claimed',
  'undeclared',
  'too few sets',
  'outside the rules',
  'over budget',
  'breaks the rules',
] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Whether `budget` exits 0 and `contest` gives a score. */
export function passes(verdict: Verdict): boolean {
  return verdict === 'verified' || verdict === 'declared';
}

export function worstVerdict(verdicts: readonly Verdict[]): Verdict {
  return VERDICTS.findLast((verdict) => verdicts.includes(verdict)) ?? 'verified';
}

/** A row that pays for less than its symbol stores, on the entrant's word. */
export interface Claim {
  readonly symbol: string;
  readonly bits: number;
  readonly storedBits: number;
  readonly reason: string;
}

/** The most heap that one of a C++ policy's variables may hold at the end of a run. */
export interface HeapLimit {
  readonly symbol: string;
  readonly linkerName: string;
  readonly mostBytes: number;
}

/** What each run must bear out, for a verdict to hold for it. */
export interface Terms {
  /** The `ledgerDigest` of the tables that it builds. */
  readonly ledger: string;
  readonly heap?: readonly HeapLimit[];
}

/** What the budget check found for one policy on one config. */
export interface Judgement {
  readonly verdict: Verdict;
  readonly ledger: readonly LedgerRow[];
  /** Infinity if unbounded; undefined for a C++ entry with no manifest. */
  readonly bits: number | undefined;
  readonly budgetBits: number;
  readonly needs: readonly Need[];
  /** Why the verdict is not a pass, a sentence each. */
  readonly findings: readonly string[];
  readonly claims?: readonly Claim[];
  readonly marks?: readonly Mark[];
  readonly terms?: Terms;
}

export function describeExcess(bits: number, budgetBits: number): string {
  const size = bits === Infinity ? 'unbounded storage' : `${bits.toLocaleString('en-US')} bits`;
  return `it uses ${size}, and the budget is ${budgetBits.toLocaleString('en-US')} bits.`;
}
