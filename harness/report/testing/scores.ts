import type { Verdict } from '../../budget/verdict.ts';
import { seededRandom } from '../../policy/random.ts';
import type { MixRow, RunRow, Scores, SpeedupRow, SummaryRow } from '../../study/score/scores.ts';
import { syntheticResult } from '../../study/testing/synthetic.ts';

const BUDGET_BITS = 262_144;

export interface SamplePolicy {
  readonly policy: string;
  /** Its speedups scatter round this. With none, it has a failed run on every config. */
  readonly geomean: number | undefined;
  readonly bitsPerCore: number | undefined;
  readonly verdict?: Verdict;
}

/** Made-up scores for LRU and these entrants. `configs` gives each config's cores. */
export function madeUpScores(entrants: SamplePolicy[], workloads: string[], configs: Record<string, number>): Scores {
  const random = seededRandom(1);
  const summary: SummaryRow[] = [];
  const speedups: SpeedupRow[] = [];
  const mixes: MixRow[] = [];
  const runs: RunRow[] = [];
  const traits = new Map(workloads.map((name) => [name, (random.below(1000) / 1000) ** 2]));
  const lru: SamplePolicy = { policy: 'lru', geomean: 1, bitsPerCore: BUDGET_BITS / 2 };
  for (const [config, cores] of Object.entries(configs)) {
    for (const { policy, geomean, bitsPerCore, verdict = 'verified' } of [lru, ...entrants]) {
      const contender = { config, policy, verdict };
      const gain = (geomean ?? 1) - 1;
      const hasInterval = geomean !== undefined && workloads.length > 1;
      summary.push({
        ...contender,
        cores,
        geomean,
        interval: hasInterval ? { low: geomean - Math.abs(gain) / 3, high: geomean + Math.abs(gain) / 3 } : undefined,
        workloads: workloads.length,
        failedRuns: geomean === undefined ? 1 : 0,
        storageBits: bitsPerCore && bitsPerCore * cores,
        budgetBits: BUDGET_BITS * cores,
      });
      for (const name of workloads.slice(geomean === undefined ? 1 : 0)) {
        const trait = traits.get(name) ?? 0;
        const speedup = 1 + gain * (3 * trait + random.below(1000) / 1000 - 0.5);
        const demandMpki = (1 + 40 * trait) / speedup ** 2;
        if (cores === 1) speedups.push({ ...contender, trace: name, speedup, ipc: 1, demandMpki, mpkiReduction: 0 });
        else mixes.push({ ...contender, ...UNUSED_MIX_FIGURES, mix: name, normalizedWeightedSpeedup: speedup });
        for (let core = 0; core < cores; core++) {
          runs.push({ workload: name, trace: name, core, ...contender, ...UNUSED_COUNTS, demandMpki });
        }
      }
    }
  }
  const failures = summary
    .filter((row) => row.failedRuns > 0)
    .map((row) => ({ ...row, workload: workloads[0], cause: `${row.policy} crashed.\n  Its last words.` }));
  return { warmup: 200_000_000, instructions: 1_000_000_000, runs, speedups, mixes, summary, failures };
}

const UNUSED_COUNTS = { ...syntheticResult([1000]).cores[0], seed: 1 };
const UNUSED_MIX_FIGURES = { weightedSpeedup: 1, harmonicSpeedup: 1, worstSlowdown: 1, cores: [] };
