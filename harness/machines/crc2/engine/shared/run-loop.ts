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
      for (let core = 0; core < cores.count; core++) if (cores.alarms[core] <= now) cores.giveTurn(core);
      if (llc.level.alarm <= now) llc.level.alarm = llc.tick();
      if (dram.alarm <= now) dram.tick();
    }
  }

  function earliestAlarm(): Cycle {
    let next = min(pauseAt, min(llc.level.alarm, dram.alarm));
    for (let core = 0; core < cores.count; core++) next = min(next, cores.alarms[core]);
    return next;
  }
}
