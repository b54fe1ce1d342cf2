// Reads the tables of include/inc/cachecup_ledger.h. An entrant's copy of that header is not taken on trust.
import { readFileSync } from 'node:fs';
import type { LibraryHandle } from 'koffi';
import { RunError } from '../../../base/errors.ts';
import type { LedgerRow } from '../../../policy/ledger.ts';
import { bytesAt, wordsAt } from './words.ts';

const LATEST_ROW = 'cachecup_ledger_1';
const NAME_BYTES = 64;

/** These two mirror `Row`, in 64-bit words. */
const enum Word {
  Earlier,
  Cells,
  Entries,
  Bits,
  CellBytes,
  Kind,
  Name,
}
const enum Kind {
  Unsigned,
  Signed,
  Statistic,
}

export interface NativeTable extends LedgerRow {
  readonly address: number;
  readonly cellBytes: number;
  readonly isSigned: boolean;
  readonly isStatistic: boolean;
}

export function usesLedger(library: string): boolean {
  return readFileSync(library).includes(LATEST_ROW);
}

/** The address of the pointer to the latest row; undefined if the library has no ledger. */
export function ledgerRoot(library: LibraryHandle): number | undefined {
  try {
    return Number(library.func(`uint64_t ${LATEST_ROW}()`)());
  } catch {
    return undefined;
  }
}

/** In the order in which they were declared, statistics included. */
export function tablesOf(library: LibraryHandle): NativeTable[] {
  const tables: NativeTable[] = [];
  const root = ledgerRoot(library);
  for (let row = root ? wordsAt(root, 1)(0) : 0; row !== 0; ) {
    const word = wordsAt(row, Word.Name);
    const [name] = Buffer.from(bytesAt(row + 8 * Word.Name, NAME_BYTES))
      .toString()
      .split('\0');
    tables.push({
      name,
      entries: word(Word.Entries),
      bits: word(Word.Bits),
      address: word(Word.Cells),
      cellBytes: word(Word.CellBytes),
      isSigned: word(Word.Kind) === Kind.Signed,
      isStatistic: word(Word.Kind) === Kind.Statistic,
    });
    row = word(Word.Earlier);
  }
  return tables.reverse();
}

export function rowsOf(tables: readonly NativeTable[]): LedgerRow[] {
  return tables.filter(({ isStatistic }) => !isStatistic).map(({ name, entries, bits }) => ({ name, entries, bits }));
}

function isOverfilled({ address, entries, bits, cellBytes, isSigned }: NativeTable): boolean {
  const bytes = new Uint8Array(bytesAt(address, entries * cellBytes));
  const firstSpare = bits >>> 3;
  if (bits >= 8 * cellBytes) return false;
  for (let cell = 0; cell < bytes.length; cell += cellBytes) {
    const isNegative = isSigned && bits > 0 && (bytes[cell + ((bits - 1) >>> 3)] >>> ((bits - 1) & 7)) & 1;
    for (let byte = firstSpare; byte < cellBytes; byte++) {
      const strays = bytes[cell + byte] ^ (isNegative ? 0xff : 0);
      if (strays >>> (byte === firstSpare ? bits & 7 : 0) !== 0) return true;
    }
  }
  return false;
}

/** Throws if a cell holds more than its table's width. */
export function checkWidths(tables: readonly NativeTable[]): void {
  const table = tables.find(isOverfilled);
  if (!table) return;
  throw new RunError(`table "${table.name}" holds more than its ${table.bits} bits. Use cachecup_ledger.h unchanged.`);
}
