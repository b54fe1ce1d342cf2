/** Lays rows out in columns for a terminal. A column whose cells all look like numbers is aligned to the right. */
export function formatTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const body = rows.map((row) => row.map((cell) => printable(String(cell))));
  const columns = header.map((title, column) => ({
    width: body.reduce((widest, row) => Math.max(widest, row[column].length), title.length),
    isNumeric: body.every((row) => /^(unbounded|[-+]?[\d.,]*[%x]?)$/.test(row[column])),
  }));
  const formatRow = (row: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, column) => (isNumeric ? row[column].padStart(width) : row[column].padEnd(width)))
      .join('  ')
      .trimEnd();
  return [header, ...body].map(formatRow).join('\n');
}

/** A name must not move the cursor or recolour the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}
