import { groupBy } from '../../base/group-by.ts';
import type { Scores, SummaryRow } from '../../study/score/scores.ts';
import { sum } from '../../study/score/statistics.ts';
import type { Judged } from './palette.ts';

/** One policy's value on each workload that it finished. */
export interface Series extends Judged {
  readonly values: ReadonlyMap<string, number>;
  /** There is none unless it finished them all. */
  readonly mean: number | undefined;
}

/** What the figures show of one config. The baseline's series come first. */
export interface Comparison {
  readonly isMixes: boolean;
  readonly workloads: readonly string[];
  readonly speedups: readonly Series[];
  readonly mpkis: readonly Series[];
}

type Values = Map<string, Map<string, number>>;

/** A mix's MPKI is the mean of its cores'. */
function mixMpkis({ runs }: Scores, config: string, cores: number, speedups: Values): Values {
  const mpkis: Values = new Map([...speedups.keys()].map((policy) => [policy, new Map()]));
  for (let first = 0; first < runs.length; first++) {
    const { policy, workload, core } = runs[first];
    if (core !== 0 || runs[first].config !== config || !speedups.get(policy)?.has(workload)) continue;
    let total = 0;
    for (let row = first; row < first + cores; row++) total += runs[row].demandMpki;
    mpkis.get(policy)?.set(workload, total / cores);
  }
  return mpkis;
}

function valuesOf<Row extends Judged>(rows: readonly Row[], entryOf: (row: Row) => [string, number]): Values {
  const byPolicy = [...groupBy(rows, ({ policy }) => policy)];
  return new Map(byPolicy.map(([policy, own]) => [policy, new Map(own.map(entryOf))]));
}

/** `summary` is one config's rows. */
export function compare(scores: Scores, summary: readonly SummaryRow[]): Comparison {
  const [{ config, cores, policy: baseline }] = summary;
  const isMixes = cores > 1;
  const traces = scores.speedups.filter((row) => row.config === config);
  const mixes = scores.mixes.filter((row) => row.config === config);
  const speedups = isMixes
    ? valuesOf(mixes, (row) => [row.mix, row.normalizedWeightedSpeedup])
    : valuesOf(traces, (row) => [row.trace, row.speedup]);
  const mpkis = isMixes
    ? mixMpkis(scores, config, cores, speedups)
    : valuesOf(traces, (row) => [row.trace, row.demandMpki]);
  const seriesOf = (all: Values, meanOf: (geomean: number, values: Series['values']) => number): Series[] =>
    summary.flatMap(({ policy, verdict, geomean }) => {
      const values = all.get(policy);
      return values?.size ? { policy, verdict, values, mean: geomean && meanOf(geomean, values) } : [];
    });
  return {
    isMixes,
    workloads: [...(speedups.get(baseline)?.keys() ?? [])],
    speedups: seriesOf(speedups, (geomean) => geomean),
    mpkis: seriesOf(mpkis, (_, values) => sum([...values.values()]) / values.size),
  };
}
