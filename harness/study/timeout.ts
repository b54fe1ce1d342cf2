import { InputError } from '../base/errors.ts';

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };
/** A timer cannot wait much longer. */
const MAX_DAYS = 24;

/** The seconds in `90`, `90s`, `30m`, `1.5h` or `2d`. `what` names the flag or key in the error. */
export function parseTimeout(value: string | number, what: string): number {
  const [, amount, unit = 's'] = /^(\d*\.?\d+) ?([smhd])?$/.exec(String(value).trim().toLowerCase()) ?? [];
  const seconds = Number(amount) * SECONDS[unit];
  if (seconds > 0 && seconds <= MAX_DAYS * SECONDS.d) return seconds;
  throw new InputError(
    `${what}: "${value}" is not a time of up to ${MAX_DAYS} days. Write it like 90s, 30m, 2h or 1d.`,
  );
}
