import type { Judgement, Verdict } from './verdict.ts';

/** In JSON, a size that is unbounded or unknown is null. */
export interface ConfigBudget extends Omit<Judgement, 'ledger' | 'bits' | 'terms'> {
  readonly config: string;
  /** Null for a C++ entry with no manifest, as is `fits`. */
  readonly bits: number | null;
  readonly fits: boolean | null;
  readonly tables: readonly { name: string; entries: number; bits: number; totalBits: number }[];
}

export interface BudgetReport {
  readonly policy: string;
  /** The worst on any config. */
  readonly verdict: Verdict;
  readonly configs: readonly ConfigBudget[];
  /** Where a C++ entry's draft manifest was written. */
  readonly manifest?: string;
}
