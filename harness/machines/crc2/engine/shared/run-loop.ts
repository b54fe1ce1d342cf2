import { Cycle } from '../../../shared/engine/cycle';
import { clock } from '../clock';
import { cores } from './cores';
import { dram } from './dram';
import { llc } from './llc';

/** Visits only the cycles in which some part has work: the cores in order, then the LLC, then DRAM. */
export namespace runLoop {
  /** The loop returns after this cycle. */
  export let pauseAt: Cycle = 0;

  export function run(): void {
    while (clock.now < pauseAt) {
      const now = max(clock.now + 1, earliestAlarm());
      clock.now = now;
      for (let core = 0; core < cores.count; core++)
        if (cores.alarms[core] <= now) cores.giveTurns(core, firstAnswer());
      if (llc.level.alarm <= now) llc.level.alarm = llc.tick();
      if (dram.alarm <= now) dram.tick();
    }
  }

  /** What reaches the LLC from now on takes its latency. In warm-up the cores keep in step, since any may end it. */
  function firstAnswer(): Cycle {
    return select(min(llc.level.alarm, clock.now + llc.reads.latency), 0, clock.isWarm());
  }

  function earliestAlarm(): Cycle {
    let next = min(pauseAt, min(llc.level.alarm, dram.alarm));
    for (let core = 0; core < cores.count; core++) next = min(next, cores.alarms[core]);
    return next;
  }
}
