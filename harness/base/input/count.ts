import { InputError } from '../errors.ts';

const POWERS: Readonly<Record<string, number>> = { k: 3, m: 6, b: 9, g: 9, t: 12 };

/** Reads `200M`, `1B`, `1_000_000`, `1e6` or `0.5`. Anything else is NaN. */
export function parseNumber(text: string): number {
  const match = /^([+-]?\d+(?:_\d+)*(?:\.\d+)?)(?:e([+-]?\d+)|\s?([kmbgt]))?$/i.exec(text.trim());
  if (!match) return Number.NaN;
  const [, digits, exponent, suffix] = match;
  return Number(`${digits.replaceAll('_', '')}e${suffix ? POWERS[suffix.toLowerCase()] : (exponent ?? 0)}`);
}

/** A whole number of at least `least`. `what` names the flag or key in the error. */
export function parseCount(value: string | number, what: string, least = 0): number {
  const count = typeof value === 'number' ? value : parseNumber(value);
  if (!Number.isSafeInteger(count) || count < least) {
    throw new InputError(
      `${what}: "${value}" is not a whole number of ${least} or more. Write it like 200M, 1B, 1_000_000 or 1e6.`,
    );
  }
  return count;
}
