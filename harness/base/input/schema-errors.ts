import type { ErrorObject } from 'ajv';
import { didYouMean } from './suggest.ts';

const TYPE_NAMES: Readonly<Record<string, string>> = {
  integer: 'a whole number',
  number: 'a number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

/** Errors that only say that the errors beside them happened. */
const SUMMARIES = ['anyOf', 'oneOf', 'if', 'propertyNames'];
const MAX_VALUE_SHOWN = 40;

/** Turns ajv's errors (with `verbose` and `allErrors`) into a sentence or two for each fault. */
export function describeSchemaErrors(errors: readonly ErrorObject[]): string[] {
  const details = errors.filter((error) => !SUMMARIES.includes(error.keyword));
  const typesAt = acceptedTypes(details);
  const faults = (details.length > 0 ? details : errors)
    .filter((error) => error.keyword !== 'type' || typesAt.has(error.instancePath))
    // A misspelt key is the usual cause of a missing one, so it comes first.
    .sort((a, b) => Number(b.keyword === 'additionalProperties') - Number(a.keyword === 'additionalProperties'))
    .map((error) =>
      error.keyword === 'type'
        ? mustBe(error, [...(typesAt.get(error.instancePath) ?? [])].join(' or '))
        : describe(error),
    );
  return [...new Set(faults)];
}

/**
 * The types that would do, for each value of a wrong type. A value with another fault at or inside it is left out:
 * it has the type of one of several alternatives, and the other alternatives are beside the point.
 */
function acceptedTypes(errors: readonly ErrorObject[]): Map<string, Set<string>> {
  const typesAt = new Map<string, Set<string>>();
  for (const { keyword, instancePath, params } of errors) {
    if (keyword !== 'type') continue;
    const names = [params.type].flat().map((type: string) => TYPE_NAMES[type] ?? type);
    typesAt.set(instancePath, new Set([...(typesAt.get(instancePath) ?? []), ...names]));
  }
  for (const { keyword, instancePath } of errors) {
    const steps = instancePath.split('/');
    if (keyword === 'type') steps.pop();
    for (; steps.length > 0; steps.pop()) typesAt.delete(steps.join('/'));
  }
  return typesAt;
}

function describe(error: ErrorObject): string {
  const { keyword, params, instancePath, parentSchema } = error;
  switch (keyword) {
    case 'additionalProperties':
      return unknownKey(instancePath, params.additionalProperty, Object.keys(parentSchema?.properties ?? {}));
    case 'required':
      return `the key ${keyName(`${instancePath}/${params.missingProperty}`)} is missing.`;
    case 'enum':
      return notAllowed(error, params.allowedValues);
    case 'const':
      return notAllowed(error, [params.allowedValue]);
    case 'minimum':
    case 'maximum':
      return mustBe(error, rangeOf(parentSchema?.minimum, parentSchema?.maximum));
    case 'minItems':
    case 'minLength':
      if (params.limit === 1) return `${keyName(instancePath)} must not be empty.`;
  }
  return `${keyName(instancePath)} ${error.message?.replace('NOT', 'not')}.`;
}

function unknownKey(parent: string, key: string, known: readonly string[]): string {
  const keys = known.filter((name) => name !== '$schema');
  return `unknown key ${keyName(`${parent}/${key}`)}.${didYouMean(key, keys) || ` The keys there are: ${keys.join(', ')}.`}`;
}

function notAllowed(error: ErrorObject, allowed: readonly unknown[]): string {
  const hint = typeof error.data === 'string' ? didYouMean(error.data, allowed.map(String)) : '';
  return mustBe(error, allowed.map(shown).join(' or ')) + hint;
}

function rangeOf(least?: number, most?: number): string {
  if (least === undefined) return `at most ${most}`;
  return most === undefined ? `at least ${least}` : `from ${least} to ${most}`;
}

function mustBe(error: ErrorObject, wanted: string): string {
  return `${keyName(error.instancePath)} is ${shown(error.data)}, but must be ${wanted}.`;
}

/** `/mixes/2/name` as `"mixes[2].name"`. */
function keyName(pointer: string): string {
  if (pointer === '') return 'the content';
  const dotted = pointer
    .replace(/\/(\d+)(?=\/|$)/g, '[$1]')
    .replace(/^\//, '')
    .replaceAll('/', '.');
  return JSON.stringify(dotted.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function shown(value: unknown): string {
  const text = typeof value === 'number' ? String(value) : String(JSON.stringify(value));
  return text.length > MAX_VALUE_SHOWN ? `${text.slice(0, MAX_VALUE_SHOWN)}...` : text;
}
