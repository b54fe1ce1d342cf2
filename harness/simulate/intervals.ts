import { InputError } from '../base/errors.ts';
import { TO_THE_END } from '../machines/model.ts';
import type { CoreCounts, MachineEvent } from '../machines/result.ts';
import { type CoreResult, withRates } from './result.ts';

const MOST_INTERVALS = 100_000;
/** A core retires several instructions a cycle, and an interval needs a cycle or more. */
const SHORTEST_INTERVAL = 100;

/** What a core did in one stretch of its measurement. `start` and `occupancy.atStart` are the stretch's own. */
export interface IntervalResult extends CoreResult {
  readonly core: number;
  /** From 0. */
  readonly interval: number;
}

export function checkInterval(interval: number, instructions: number): void {
  const least = Math.max(SHORTEST_INTERVAL, instructions === TO_THE_END ? 0 : Math.ceil(instructions / MOST_INTERVALS));
  if (Number.isSafeInteger(interval) && interval >= least) return;
  throw new InputError(`an interval of ${interval} instructions does not suit this run. Give ${least} or more.`);
}

/** Subtracts each number from the one in the same place. */
function less<Counts extends object>(now: Counts, then: Counts): Counts {
  const entries = Object.entries(now).map(([name, value]) => {
    const earlier = then[name as keyof Counts];
    return [name, typeof value === 'number' ? value - (earlier as number) : less(value, earlier)];
  });
  return Object.fromEntries(entries);
}

function between(then: CoreCounts, now: CoreCounts): CoreCounts {
  const additive = ({ start: _start, occupancy: _occupancy, ...counts }: CoreCounts): CoreCounts => counts;
  const { start, occupancy, instructions, cycles } = then;
  return {
    ...less(additive(now), additive(then)),
    start: start && { instructions: start.instructions + instructions, cycle: start.cycle + cycles },
    occupancy: occupancy && now.occupancy && { atStart: occupancy.atEnd, atEnd: now.occupancy.atEnd },
  };
}

/** Turns a machine's running totals into counts for each interval. */
export class IntervalLog {
  private readonly totalsByCore: CoreCounts[][] = [];

  note(event: MachineEvent): void {
    if (event.kind !== 'interval' && event.kind !== 'finish') return;
    const { kind: _kind, core, ...totals } = event;
    this.totalsByCore[core] ??= [];
    const earlier = this.totalsByCore[core];
    // A run may end just where an interval did.
    if (earlier.at(-1)?.instructions === totals.instructions) earlier.pop();
    earlier.push(totals);
  }

  /** Core by core, each up to its finish. */
  intervals(): IntervalResult[] {
    return this.totalsByCore.flatMap((totals, core) =>
      totals.map((now, interval) => {
        return { core, interval, ...withRates(interval === 0 ? now : between(totals[interval - 1], now)) };
      }),
    );
  }
}
