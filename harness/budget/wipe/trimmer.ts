import type { Cut, Table } from '../measure/table.ts';

/** One search for the parts of some tables that no decision reads. */
export interface Trimmer {
  /** A draft takes only what is plainly dead. A proof takes whatever passes, until the row holds. */
  readonly isDrafting: boolean;
  /** How many the cache has. */
  readonly sets: number;
  /** Each list of a few sets that the entry treats apart from the rest. */
  readonly samples: readonly (readonly number[])[];
  isDone(): boolean;
  /** Makes this the table's cut if no decision changes. */
  tries(table: Table, cut: Cut): boolean;
  revert(table: Table, cut: Cut): void;
}
