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

export function formatCsv<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): string {
  const header = columns.map(([name]) => name);
  const records = rows.map((row) => columns.map(([, cell]) => cell(row)));
  // Semicolons and tabs are quoted too: where a spreadsheet splits at them, a formula could follow one.
  return stringify([header, ...records], { quoted_match: /[;\t\r]/ });
}
