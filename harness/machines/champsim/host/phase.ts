import { markProgress } from '../../../base/child/progress.ts';
import type { ChampSimMachine } from '../config/machine.ts';
import { type ChampSimEvent, type PhaseName, TICKS_PER_STRETCH } from '../result.ts';
import type { CoreTally } from './core-tally.ts';
import type { Counters } from './counters.ts';
import { checkForDeadlock } from './deadlock.ts';
import type { Engine } from './engine.ts';
import type { TraceFeed } from './trace-feed.ts';

/** Lists of cores start with core 0. */
export interface Simulation {
  readonly machine: ChampSimMachine;
  readonly engine: Engine;
  readonly counters: Counters;
  readonly feeds: readonly TraceFeed[];
  readonly tallies: readonly CoreTally[];
  report(event: ChampSimEvent): void;
}

/** Runs until each core has retired `goal` instructions or a trace has ended, and for at least one tick. */
export async function runPhase(simulation: Simulation, phase: PhaseName, goal: number): Promise<void> {
  const { engine, feeds, tallies, report } = simulation;
  engine.beginPhase(phase === 'measured');
  simulation.counters.zero();
  for (const tally of tallies) tally.beginPhase(goal, phase === 'measured');
  const firstTick = engine.tick() + 1;
  let stretchEnd = engine.tick() + TICKS_PER_STRETCH;
  await satisfy(feeds);
  do {
    engine.run(engine.tick() < firstTick ? firstTick : stretchEnd);
    markProgress();
    // Only by asking for more does a core learn that its trace has ended.
    await satisfy(feeds);
    if (engine.tick() === stretchEnd) {
      stretchEnd += TICKS_PER_STRETCH;
      reportStretch(simulation, phase);
    }
    checkCores(simulation, phase);
  } while (tallies.some((tally) => !tally.result));
  report({ kind: 'phase-end', phase, cores: tallies.map((tally) => tally.counts()) });
}

async function satisfy(feeds: readonly TraceFeed[]): Promise<void> {
  for (const feed of feeds) await feed.satisfy();
}

function reportStretch({ tallies, report }: Simulation, phase: PhaseName): void {
  for (const tally of tallies.toReversed()) {
    if (!tally.isHalted) report({ kind: 'stretch', phase, core: tally.core, instructions: tally.endStretch() });
  }
}

function checkCores(simulation: Simulation, phase: PhaseName): void {
  const { machine, engine, tallies } = simulation;
  const hasTraceEnded = tallies.some(({ core }) => engine.hasNoMore(core));
  const finishing = tallies.filter((tally) => !tally.result && (hasTraceEnded || tally.hasReachedGoal)).reverse();
  if (phase === 'warmup' && machine.simulator === 'dpc4') for (const tally of finishing) halt(simulation, tally);
  for (const tally of finishing) finish(simulation, phase, tally);
  for (const tally of tallies.toReversed()) {
    if (!tally.result) {
      tally.checkInterval();
      checkForDeadlock(engine, tally.core, machine.cores[tally.core]);
    }
    tally.setMilestone();
  }
}

function halt({ engine, report }: Simulation, tally: CoreTally): void {
  tally.isHalted = true;
  engine.halt(tally.core);
  report({ kind: 'halt', core: tally.core, counts: tally.counts() });
}

function finish({ report }: Simulation, phase: PhaseName, tally: CoreTally): void {
  tally.result = tally.counts();
  report({ kind: 'finish', phase, core: tally.core, counts: tally.result });
}
