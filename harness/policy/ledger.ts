import { RunError } from '../base/errors.ts';
import { type Cells, createTable, type Table, type TableShape } from './table.ts';

const MAX_TABLE_ENTRIES = 2 ** 27;
const MAX_TABLE_BITS = 53;

/** Where a policy gets its state. It answers only while `build` runs. */
export interface Storage {
  table(name: string, shape: TableShape): Table;
  /** A map with no limit, for reference models. It makes the policy's storage unbounded. */
  map(name: string): Map<number | string, number>;
}

/** A line of the ledger. `entries` or `bits` is Infinity for unbounded storage. */
export interface LedgerRow {
  readonly name: string;
  readonly entries: number;
  readonly bits: number;
}

export interface LedgerItem extends LedgerRow {
  readonly state: Cells | Map<number | string, number>;
}

export function totalBits(rows: readonly LedgerRow[]): number {
  return rows.reduce((sum, { entries, bits }) => sum + (entries === 0 ? 0 : entries * bits), 0);
}

/** Hands out a policy's state and so knows its size. */
export class Ledger {
  readonly items: LedgerItem[] = [];
  readonly storage: Storage = {
    table: (name, shape) => this.addTable(name, { ...shape }),
    map: (name) => this.addMap(name),
  };
  private isOpen = true;

  /** With `shared`, the tables are made over the cells of an earlier copy of the policy, which are reset. */
  constructor(private readonly shared?: readonly LedgerItem[]) {}

  close(): void {
    this.isOpen = false;
  }

  rows(): LedgerRow[] {
    return this.items.map(({ name, entries, bits }) => ({ name, entries, bits }));
  }

  private addTable(name: string, shape: TableShape): Table {
    this.requireOpen(name);
    const { entries, bits } = shape;
    if (!Number.isInteger(entries) || entries < 0 || entries > MAX_TABLE_ENTRIES) {
      throw new RunError(`table "${name}": entries must be a whole number up to ${MAX_TABLE_ENTRIES}, not ${entries}.`);
    }
    const leastBits = shape.signed ? 1 : 0;
    if (bits !== Infinity && !(Number.isInteger(bits) && bits >= leastBits && bits <= MAX_TABLE_BITS)) {
      throw new RunError(
        `table "${name}": bits must be a whole number from ${leastBits} to ${MAX_TABLE_BITS}, not ${bits}. ` +
          'Round up with bitsFor(), or split a wider field into two tables.',
      );
    }
    const { table, cells } = createTable(name, shape, this.sharedState(name, entries, bits) as Cells | undefined);
    this.items.push({ name, entries, bits, state: cells });
    return table;
  }

  private addMap(name: string): Map<number | string, number> {
    this.requireOpen(name);
    const state = (this.sharedState(name, Infinity, Infinity) ?? new Map()) as Map<number | string, number>;
    state.clear();
    this.items.push({ name, entries: Infinity, bits: Infinity, state });
    return state;
  }

  private sharedState(name: string, entries: number, bits: number): LedgerItem['state'] | undefined {
    if (!this.shared) return undefined;
    const earlier = this.shared[this.items.length];
    if (earlier?.name === name && earlier.entries === entries && earlier.bits === bits) return earlier.state;
    throw new RunError(`table "${name}" is not declared alike each time that the policy is built.`);
  }

  private requireOpen(name: string): void {
    if (typeof name !== 'string') throw new RunError("a table needs a name: storage.table('age', { entries, bits }).");
    if (!this.isOpen) throw new RunError(`table "${name}" was asked for after build. Declare every table in build.`);
  }
}
