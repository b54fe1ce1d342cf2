import { InputError } from '../errors.ts';
import { parseNumber } from './count.ts';

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];
const PART = /(\d*\.?\d+) ?([a-z]+) ?/g;
/** `1:30` is left out: it is 90 seconds to Slurm and 90 minutes to most people. */
const CLOCK = /^(?:(\d+)-)?(\d+):([0-5]\d):([0-5]\d)$/;

function secondsIn(text: string): number {
  const clock = CLOCK.exec(text);
  if (clock) return secondsIn(`${clock[1] ?? 0}d ${clock[2]}h ${clock[3]}m ${clock[4]}s`);
  let seconds = 0;
  const rest = text.replace(PART, (part, amount, name) => {
    const unit = UNITS.find(([names]) => names.test(name));
    seconds += Number(amount) * (unit?.[1] ?? 0);
    return unit ? '' : part;
  });
  return rest === '' ? seconds : parseNumber(text.replace(/^\./, '0.'));
}

/** The seconds in `90`, `90s`, `30m`, `1.5h`, `1h30m`, `2d` or `4:00:00`. `what` names the flag or key in the error. */
export function parseDuration(value: string | number, what: string): number {
  const seconds = typeof value === 'number' ? value : secondsIn(value.trim().toLowerCase());
  if (seconds > 0 && Number.isFinite(seconds)) return seconds;
  throw new InputError(`${what}: "${value}" is not a time above 0. Write it like 90s, 30m, 2h, 1d or 4:00:00.`);
}

/** The seconds that an environment variable gives, if it is set. */
export function durationFromEnvironment(name: string): number | undefined {
  const text = process.env[name];
  return text ? parseDuration(text, name) : undefined;
}
