import type { ReplayResult } from '../../llc/stream/replay.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { type RunResult, withRates } from '../result.ts';

/** A replay in the shape of a run, so that it is scored as one. Its cycles are estimates; a small cache has none. */
export interface ScreenedResult extends RunResult, Pick<ReplayResult, 'demands' | 'demandMisses' | 'occupancy'> {
  /** Measured, all cores together. */
  readonly instructions: number;
  readonly wrappedCores: readonly number[];
  /** Of its ledger. Null if unbounded. */
  readonly bits: number | null;
}

interface Parts {
  readonly seed: number;
  readonly facts: RunFacts;
  readonly replayed: ReplayResult;
  /** Each core's estimate. */
  readonly cycles: readonly number[] | undefined;
}

export function screenedResult({ seed, facts, replayed, cycles = [] }: Parts): ScreenedResult {
  const { baseline, instructions, wrappedCores } = facts;
  const { llc, bits, ...counts } = replayed;
  const totals = (baseline?.cores ?? []).map(({ instructions, wraps }, core) => ({
    instructions,
    cycles: Math.max(1, Math.round(cycles[core])),
    llc: llc[core],
    wraps,
  }));
  const cores = totals.map(withRates);
  return { seed, cores, totals, ...counts, instructions, wrappedCores, bits: Number.isFinite(bits) ? bits : null };
}
