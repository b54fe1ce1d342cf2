import { type Alarm, type Clock, earlier, later } from './clock.ts';
import type { Ticking } from './memory/ports.ts';

export interface RunLoopParts {
  readonly clock: Clock;
  readonly cores: readonly Ticking[];
  readonly llc: Ticking;
  readonly dram: Ticking;
  /** The loop returns after this cycle. */
  readonly pause: Alarm;
}

/** Visits only the cycles in which some part has work: the cores in order, then the LLC, then DRAM. */
export function createRunLoop({ clock, cores, llc, dram, pause }: RunLoopParts): () => void {
  const [first] = cores;
  const coreCount = cores.length;

  function earliestAlarm(): number {
    let next = earlier(earlier(pause.at, first.alarm.at), earlier(llc.alarm.at, dram.alarm.at));
    for (let id = 1; id < coreCount; id++) next = earlier(next, cores[id].alarm.at);
    return next;
  }

  // Core 0 is named apart so that V8 can treat it as a constant, which most runs, having one core, gain from.
  function visitNextCycle(): void {
    let now = (clock.now + 1) | 0;
    if (first.alarm.at > now) now = later(now, earliestAlarm());
    clock.now = now;
    if (first.alarm.at <= now) first.tick();
    for (let id = 1; id < coreCount; id++) if (cores[id].alarm.at <= now) cores[id].tick();
    if (llc.alarm.at <= now) llc.tick();
    if (dram.alarm.at <= now) dram.tick();
  }

  return function runUntilPause(): void {
    while (clock.now < pause.at) visitNextCycle();
  };
}
