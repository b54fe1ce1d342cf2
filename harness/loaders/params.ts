import { InputError } from '../base/errors.ts';
import { parseNumber } from '../base/input/count.ts';
import { didYouMean } from '../base/input/suggest.ts';
import type { Allowed, Params, ParamValue, PolicyDefinition } from '../policy/contract.ts';

const TRUE_WORDS = /^(true|yes|on|1)$/i;
const FALSE_WORDS = /^(false|no|off|0)$/i;

/** Gives each value that the user typed the type of its default, and checks it against what the policy allows. */
export function parseParams(definition: PolicyDefinition, typed: Readonly<Record<string, string>>): Params {
  const { name, params: defaults = {}, allowed } = definition;
  const parse = (key: string, text: string): ParamValue => {
    if (!Object.hasOwn(defaults, key)) throw unknownParameter(name, key, Object.keys(defaults));
    const value = parseLike(defaults[key], text);
    const limits = allowed?.[key];
    if (value !== undefined && (!limits || isAllowed(value, limits))) return value;
    const expected = describeAllowed(defaults[key], limits);
    throw new InputError(`policy "${name}": ${key} cannot be "${text}". It must be ${expected}.`);
  };
  return Object.fromEntries(Object.entries(typed).map(([key, text]) => [key, parse(key, text)]));
}

function unknownParameter(policy: string, key: string, known: readonly string[]): InputError {
  const choices = known.length === 0 ? 'It takes none.' : `It takes ${known.join(', ')}.`;
  return new InputError(`policy "${policy}" has no parameter "${key}".${didYouMean(key, known)} ${choices}`);
}

function parseLike(example: ParamValue, text: string): ParamValue | undefined {
  if (typeof example === 'string') return text;
  if (typeof example === 'boolean') {
    if (TRUE_WORDS.test(text)) return true;
    return FALSE_WORDS.test(text) ? false : undefined;
  }
  // `Number` adds hexadecimal and `.5`.
  return [parseNumber(text), Number(text)].find(Number.isFinite);
}

function isAllowed(value: ParamValue, allowed: Allowed): boolean {
  if (!('min' in allowed)) return allowed.includes(value);
  const isInRange = typeof value === 'number' && value >= allowed.min && value <= allowed.max;
  return isInRange && (allowed.fractional === true || Number.isInteger(value));
}

function describeAllowed(example: ParamValue, allowed: Allowed | undefined): string {
  if (!allowed) return typeof example === 'boolean' ? 'true or false' : 'a number';
  if (!('min' in allowed)) return `one of ${allowed.join(', ')}`;
  return `a ${allowed.fractional ? '' : 'whole '}number from ${allowed.min} to ${allowed.max}`;
}
