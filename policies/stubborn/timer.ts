import type { BuildContext, Table } from 'cachecup/policy';

/** The instructions that all cores together have retired. */
export function retired({ cores, clock }: BuildContext): number {
  let sum = 0;
  for (let core = 0; core < cores; core++) sum += clock.instructions(core);
  return sum;
}

/** Goes off once in each period of retired instructions. */
export class Timer {
  private readonly lastPeriod: Table;

  constructor(
    private readonly context: BuildContext,
    name: string,
    private readonly period: number,
  ) {
    this.lastPeriod = context.storage.table(name, { entries: 1, bits: 16 });
  }

  /** True at the first call in a new period. */
  isDue(): boolean {
    const current = Math.floor(retired(this.context) / this.period) & this.lastPeriod.max;
    if (current === this.lastPeriod.get(0)) return false;
    this.lastPeriod.set(0, current);
    return true;
  }
}
