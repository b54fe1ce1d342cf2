import { stringify } from 'csv-stringify/sync';

/** A column's name and how to write its cell. */
export type Column<Row> = readonly [name: string, cell: (row: Row) => string | number];

/** A spreadsheet would run a name that starts like a formula. The apostrophe keeps it text. */
export function text(value: string): string {
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(value) ? `'${value}` : value;
}

/** Six decimals, or an empty cell. */
export function decimal(value: number | undefined): string {
  const digits = value?.toFixed(6) ?? '';
  return digits === '-0.000000' ? '0.000000' : digits;
}

/** Semicolons and tabs are among them: where a spreadsheet splits at one, a formula could follow it. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/**
 * Only the cells that need quotes go through the library. A large batch has millions of plain ones, and giving it whole
 * tables makes the planning benchmark's CSVs take nearly eight times as long, for the same bytes.
 */
function quote(cell: string | number): string | number {
  return typeof cell === 'string' && NEEDS_QUOTES.test(cell) ? stringify([[cell]], { quoted: true, eof: false }) : cell;
}

export function formatCsv<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const header = columns.map(([name]) => quote(name)).join();
  const lines = rows.map((row) => columns.map(([, cell]) => quote(cell(row))).join());
  return `${[header, ...lines].join('\n')}\n`;
}
