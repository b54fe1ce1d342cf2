import { RunError } from '../../base/errors.ts';
import type { Tally } from './tally.ts';

/** Far beyond the longest wait for memory that a valid config allows. */
const PATIENCE_CYCLES = 2 ** 25;

/** Turns a core that has stopped retiring into an error. */
export class Watchdog {
  private readonly seen: { retired: number; cycle: number }[];

  constructor(
    private readonly tallies: readonly Tally[],
    cycle: number,
  ) {
    this.seen = tallies.map(({ retired }) => ({ retired, cycle }));
  }

  check(cycle: number, isHeld: (core: number) => boolean): void {
    for (const [core, { retired }] of this.tallies.entries()) {
      if (retired !== this.seen[core].retired || isHeld(core)) this.seen[core] = { retired, cycle };
      else if (cycle - this.seen[core].cycle >= PATIENCE_CYCLES) {
        throw new RunError(
          `core ${core} is stuck after ${retired} instructions: it has retired nothing for ${PATIENCE_CYCLES} cycles. ` +
            'The usual cause is a load queue full of loads that wait for a store; raise core.loadQueue in the config.',
        );
      }
    }
  }
}
