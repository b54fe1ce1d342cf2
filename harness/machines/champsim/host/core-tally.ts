import type { ChampSimOptions } from '../options.ts';
import type { ChampSimEvent, CoreCounts, Progress } from '../result.ts';
import type { Counters } from './counters.ts';
import type { Engine } from './engine.ts';

const between = (from: Progress, to: Progress): Progress => ({
  instructions: to.instructions - from.instructions,
  cycles: to.cycles - from.cycles,
});

/** Follows one core through the phases, and has the engine pause whenever its retired count may mean something. */
export class CoreTally {
  /** What it had done when it finished the present phase. */
  result: CoreCounts | undefined;
  isHalted = false;
  private wraps = 0;
  private readonly runStart: Progress;
  private phaseStart: Progress;
  private lastHeartbeat: Progress;
  private stretchStart = 0;
  /** These two count from the start of the phase. */
  private goal = 0;
  private nextInterval = Infinity;

  constructor(
    readonly core: number,
    private readonly engine: Engine,
    private readonly counters: Counters,
    private readonly options: ChampSimOptions & { report(event: ChampSimEvent): void },
  ) {
    this.runStart = this.phaseStart = this.lastHeartbeat = this.now();
  }

  get hasReachedGoal(): boolean {
    return this.retiredInPhase >= this.goal;
  }

  beginPhase(goal: number, isMeasured: boolean): void {
    this.phaseStart = this.now();
    this.stretchStart = this.phaseStart.instructions;
    this.result = undefined;
    this.isHalted = false;
    this.goal = goal;
    this.nextInterval = (isMeasured && this.options.interval) || Infinity;
    this.setMilestone();
  }

  counts(): CoreCounts {
    return { ...between(this.phaseStart, this.now()), wraps: this.wraps, ...this.counters.ofCore(this.core) };
  }

  noteWrap(): void {
    this.wraps++;
    this.options.report({ kind: 'wrap', core: this.core });
  }

  /** At the end of the core's turn. */
  noteMilestone(): void {
    const now = this.now();
    const sinceLast = between(this.lastHeartbeat, now);
    if (sinceLast.instructions < (this.options.heartbeatInterval ?? Infinity)) return;
    this.lastHeartbeat = now;
    const [sinceStart, sincePhase] = [between(this.runStart, now), between(this.phaseStart, now)];
    this.options.report({ kind: 'heartbeat', core: this.core, sinceStart, sincePhase, sinceLast });
  }

  /** At the end of a tick, if it has not finished. */
  checkInterval(): void {
    const { interval, report } = this.options;
    if (interval === undefined || this.retiredInPhase < this.nextInterval) return;
    this.nextInterval = (Math.floor(this.retiredInPhase / interval) + 1) * interval;
    report({ kind: 'interval', core: this.core, counts: this.counts() });
  }

  /** Returns what it has retired since the last call, or since the phase began. */
  endStretch(): number {
    const start = this.stretchStart;
    this.stretchStart = this.engine.retired(this.core);
    return this.stretchStart - start;
  }

  setMilestone(): void {
    const heartbeat = this.lastHeartbeat.instructions + (this.options.heartbeatInterval ?? Infinity);
    const inPhase = this.result ? Infinity : this.phaseStart.instructions + Math.min(this.goal, this.nextInterval);
    this.engine.setMilestone(this.core, Math.min(heartbeat, inPhase, Number.MAX_SAFE_INTEGER));
  }

  private get retiredInPhase(): number {
    return this.engine.retired(this.core) - this.phaseStart.instructions;
  }

  private now(): Progress {
    return { instructions: this.engine.retired(this.core), cycles: this.engine.coreCycle(this.core) };
  }
}
