// Puts the engine's options, events and counts in the terms that every machine shares.
import { InputError } from '../../base/errors.ts';
import { type MachineRun, type RunPolicy, TO_THE_END } from '../model.ts';
import {
  type CoreCounts,
  HEARTBEAT_INSTRUCTIONS,
  type LlcCounts,
  type MachineResult,
  type Position,
} from '../result.ts';
import type { ChampSimConfig } from './config/config.ts';
import { stockModuleOf } from './config/replacement.ts';
import type { ChampSimOptions } from './options.ts';
import type { ChampSimEvent, CountsByType, CoreCounts as EngineCounts, Progress } from './result.ts';
import { runChampSim } from './run.ts';

/** The stock modules run inside the engine, which is faster, unless someone is to see each access. */
export function engineOptions(config: ChampSimConfig, policy: RunPolicy): Pick<ChampSimOptions, 'machine' | 'policy'> {
  const { machine } = config.champsim;
  const { llc, cores } = machine;
  if (config.cores !== cores.length || config.llc.sets !== llc.sets || config.llc.ways !== llc.ways) {
    throw new InputError(
      `${config.name}: its cores or LLC were changed after loading. Change its file, and load that.`,
    );
  }
  const { builtIn, buildPolicy: build, onAccess, withHistory } = policy;
  const stock = onAccess ? undefined : stockModuleOf(builtIn, config);
  return { machine, policy: stock ?? { build, onAccess, withHistory } };
}

export async function runAsModel(run: MachineRun<ChampSimConfig>): Promise<MachineResult> {
  const { config, sources, warmup, interval, report = () => {} } = run;
  let warm: readonly EngineCounts[] = [];
  const countsOf = (counts: EngineCounts, core: number): CoreCounts => ({
    instructions: counts.instructions,
    cycles: counts.cycles,
    llc: llcCounts(counts.llc),
    wraps: counts.wraps,
    start: positionOf(warm[core]),
    turnover: counts.turnover,
    occupancy: { atStart: warm[core].occupancy, atEnd: counts.occupancy },
  });

  function relay(event: ChampSimEvent): void {
    if (event.kind === 'wrap') report(event);
    else if (event.kind === 'heartbeat')
      report({ kind: 'heartbeat', core: event.core, ...positionOf(event.sinceStart) });
    else if (event.kind === 'interval' || (event.kind === 'finish' && event.phase === 'measured')) {
      report({ kind: event.kind, core: event.core, ...countsOf(event.counts, event.core) });
    } else if (event.kind === 'phase-end' && event.phase === 'warmup') {
      warm = event.cores;
      report({ kind: 'warm', cores: warm.map(positionOf) });
    }
  }

  const result = await runChampSim({
    ...engineOptions(config, run),
    sources,
    warmup,
    instructions: run.instructions === TO_THE_END ? null : run.instructions,
    interval,
    heartbeatInterval: HEARTBEAT_INSTRUCTIONS,
    report: relay,
  });
  const totals = result.totals.map(countsOf);
  const cores = result.cores
    .map(countsOf)
    .map((own, core) => ({ ...own, llc: totals[core].llc, llcAtFinish: own.llc }));
  return { cores, totals };
}

function positionOf({ instructions, cycles }: Progress): Position {
  return { instructions, cycle: cycles };
}

function llcCounts({ LOAD, RFO, PREFETCH, WRITE, TRANSLATION }: CountsByType): LlcCounts {
  const [load, rfo, prefetch, writeback, translation] = [LOAD, RFO, PREFETCH, WRITE, TRANSLATION].map(
    ({ hits, misses }) => ({ hits, misses }),
  );
  return { load, rfo, prefetch, writeback, translation };
}
