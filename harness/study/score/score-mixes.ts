import type { PlannedRun, Track } from '../plan/plan.ts';
import type { Results } from './score.ts';
import type { MixRow } from './scores.ts';
import { sum } from './statistics.ts';

type CoreIpcs = MixRow['cores'];

/** Undefined unless the mix and all of its alone runs finished. */
function ipcsOf(run: PlannedRun, track: Track, results: Results): CoreIpcs | undefined {
  const cores = [];
  for (const [core, trace] of run.request.traces.entries()) {
    const shared = results.get(run.key);
    const alone = results.get((track.alone[core].get(trace) as PlannedRun).key);
    if (!shared || !alone) return undefined;
    cores.push({ sharedIpc: shared.cores[core].ipc, aloneIpc: alone.cores[0].ipc });
  }
  return cores;
}

function weightedSpeedupOf(cores: CoreIpcs): number {
  return sum(cores.map(({ sharedIpc, aloneIpc }) => sharedIpc / aloneIpc));
}

/** For each policy of a multi-core track, a row for each mix that both it and LRU finished. */
export function scoreMixes(track: Track, results: Results): MixRow[][] {
  const baselines = track.series[0].runs.map((run) => ipcsOf(run, track, results));
  return track.series.map(({ contender, runs }) =>
    runs.flatMap((run, index) => {
      const baseline = baselines[index];
      const cores = ipcsOf(run, track, results);
      if (!baseline || !cores) return [];
      const weightedSpeedup = weightedSpeedupOf(cores);
      const slowdowns = cores.map(({ sharedIpc, aloneIpc }) => aloneIpc / sharedIpc);
      return {
        mix: run.workload,
        ...contender,
        weightedSpeedup,
        normalizedWeightedSpeedup: weightedSpeedup / weightedSpeedupOf(baseline),
        harmonicSpeedup: cores.length / sum(slowdowns),
        worstSlowdown: Math.max(...slowdowns),
        cores,
      };
    }),
  );
}
