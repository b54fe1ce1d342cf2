/** A finite number as C's `%g` prints it: that many significant digits, ties to even, no trailing zeros. */
export function toSignificant(value: number, digits: number): string {
  const isTieAfterEvenDigit = new RegExp(`^\\d\\.\\d{${digits - 2}}[02468]50*e`).test(value.toExponential(60));
  const rounded = Number((isTieAfterEvenDigit ? value * (1 - 1e-9) : value).toPrecision(digits));
  const isPlain = rounded === 0 || (rounded >= 1e-4 && rounded < 10 ** digits);
  return isPlain ? String(rounded) : rounded.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}
