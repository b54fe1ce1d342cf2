import { shortHashOf } from '../base/hash.ts';
import type { Clock } from '../policy/contract.ts';
import type { LedgerRow } from '../policy/ledger.ts';

/** What a policy may do, but a judge should hear of. Instruction counts matter only where cores share the cache. */
export type Mark = 'reads instruction counts' | 'opens a file';

/** What a policy did in one run, apart from its decisions. It is stored with the result, and held to its verdict. */
export interface Conduct {
  /** The `ledgerDigest` of the tables that it had. */
  readonly ledger?: string;
  readonly marks: readonly Mark[];
  /** For a C++ policy, the bytes of heap that each variable held at the end, by the linker's name for it. */
  readonly heldBytes?: Readonly<Record<string, number>>;
}

export function ledgerDigest(rows: readonly LedgerRow[]): string {
  return shortHashOf(JSON.stringify(rows.map(({ name, entries, bits }) => [name, entries, bits])));
}

/** Notes whether a policy asks a clock for instruction counts. */
export class ClockWatch {
  private hasRead = false;

  watch(clock: Clock): Clock {
    return {
      cycle: () => clock.cycle(),
      instructions: (core) => {
        this.hasRead = true;
        return clock.instructions(core);
      },
    };
  }

  marks(cores: number): Mark[] {
    return this.hasRead && cores > 1 ? ['reads instruction counts'] : [];
  }
}
