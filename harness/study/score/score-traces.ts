import type { Experiment } from '../experiment.ts';
import type { Series, Track } from '../plan/plan.ts';
import type { Results } from './score.ts';
import type { SpeedupRow } from './scores.ts';
import { sum } from './statistics.ts';

/** What gets a speedup: a trace, or several with SimPoint weights. */
interface Program {
  readonly name: string;
  /** `index` is the trace's place among the track's workloads. */
  readonly slices: readonly { readonly index: number; readonly weight: number }[];
}

interface Rates {
  readonly ipc: number;
  readonly demandMpki: number;
}

function programsOf({ runs }: Series, weights: Experiment['weights'] = {}): Program[] {
  const indices = new Map(runs.map((run, index) => [run.request.traces[0], index]));
  const weighted = Object.entries(weights).map(([name, slices]) => ({
    name,
    slices: Object.entries(slices).map(([trace, weight]) => ({ index: indices.get(trace) as number, weight })),
  }));
  const taken = new Set(weighted.flatMap(({ slices }) => slices.map(({ index }) => index)));
  const plain = runs.map((run, index) => ({ name: run.workload, slices: [{ index, weight: 1 }] }));
  return [...plain.filter((_, index) => !taken.has(index)), ...weighted];
}

/** A weight is a share of the instructions, so it applies to cycles an instruction, never to IPC. */
function ratesOf({ slices }: Program, { runs }: Series, results: Results): Rates | undefined {
  const totalWeight = sum(slices.map(({ weight }) => weight));
  let cpi = 0;
  let demandMpki = 0;
  for (const { index, weight } of slices) {
    const core = results.get(runs[index].key)?.cores[0];
    if (!core) return undefined;
    cpi += weight / totalWeight / core.ipc;
    demandMpki += (weight / totalWeight) * core.demandMpki;
  }
  return { ipc: 1 / cpi, demandMpki };
}

function reduction(before: number, after: number): number | undefined {
  if (before > 0) return 1 - after / before;
  return after === 0 ? 0 : undefined;
}

/** For each policy of a single-core track, a row for each program that both it and LRU finished. */
export function scoreTraces(track: Track, results: Results, weights: Experiment['weights']): SpeedupRow[][] {
  const programs = programsOf(track.series[0], weights);
  const baselines = programs.map((program) => ratesOf(program, track.series[0], results));
  return track.series.map((series) =>
    programs.flatMap((program, index) => {
      const baseline = baselines[index];
      const rates = ratesOf(program, series, results);
      if (!baseline || !rates) return [];
      return {
        trace: program.name,
        ...series.contender,
        ...rates,
        speedup: rates.ipc / baseline.ipc,
        mpkiReduction: reduction(baseline.demandMpki, rates.demandMpki),
      };
    }),
  );
}
