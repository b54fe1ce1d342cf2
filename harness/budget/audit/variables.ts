import { isMap, isProxy, isSet, isTypedArray } from 'node:util/types';
import type { Bundle } from '../../loaders/script/bundle.ts';
import { Debugger } from './debugger.ts';
import type { Copy } from './guest.ts';
import type { Difference } from './state.ts';

/** The value of every variable and property that a policy can reach, by the path that leads to it. */
export type Variables = Map<string, unknown>;

/** In a path, what stands before this mark only leads to the closure that holds the variable. */
const SCOPE = '\0';
const MAX_VALUES = 1_000_000;

interface Scope {
  readonly description: string;
  readonly object: object;
}

type Child = readonly [path: string, value: unknown];

function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

function* visibleChildren(path: string, object: object): Iterable<Child> {
  if (isMap(object) || isSet(object)) {
    for (const [key, value] of object.entries()) if (!isObject(key)) yield [`${path}[${String(key)}]`, value];
  }
  for (const key of Reflect.ownKeys(object)) {
    // A lookup table that is filled on first use has a length that depends on the past, but no entry that does.
    if (key === 'length' && Array.isArray(object)) continue;
    const { value, get } = Object.getOwnPropertyDescriptor(object, key) ?? {};
    yield [/^\d/.test(String(key)) ? `${path}[${String(key)}]` : `${path}.${String(key)}`, value ?? get];
  }
  yield [`${path}.__proto__`, Object.getPrototypeOf(object)];
}

/** The closure of a function in the policy's code, or the private fields of an instance of one of its classes. */
function* hiddenChildren(path: string, object: object, code: string, inspector: Debugger): Iterable<Child> {
  const isFunction = typeof object === 'function';
  const maker = isFunction ? object : Object.getPrototypeOf(object)?.constructor;
  const source = typeof maker === 'function' ? Function.prototype.toString.call(maker) : undefined;
  if (!source || !(isFunction || source.includes('#')) || source.includes('[native code]') || !code.includes(source))
    return;
  const { '[[Scopes]]': scopes = [], ...fields } = inspector.hiddenProperties(object);
  for (const [name, value] of Object.entries(fields)) if (name.startsWith('#')) yield [`${path}.${name}`, value];
  for (const [depth, scope] of Array.from(scopes as Scope[]).entries()) {
    if (scope.description === 'Global') continue;
    for (const [name, value] of Object.entries(scope.object)) yield [`${path} ${depth}${SCOPE}${name}`, value];
  }
}

export function readVariables(copy: Copy, { code }: Bundle): Variables {
  const inspector = new Debugger();
  const variables: Variables = new Map();
  // A Map's iterator also visits what is added meanwhile, so each object is known by its shortest path.
  const paths = new Map<object, string>();
  const note = ([path, value]: Child): void => {
    if (!isObject(value)) variables.set(path, value);
    else if (isTypedArray(value)) variables.set(path, value.slice());
    else if (!paths.has(value) && !isProxy(value)) paths.set(value, path);
  };
  try {
    Object.entries(copy.roots).forEach(note);
    for (const [object, path] of paths) {
      if (variables.size > MAX_VALUES) break;
      for (const child of visibleChildren(path, object)) note(child);
      for (const child of hiddenChildren(path, object, code, inspector)) note(child);
    }
    return variables;
  } finally {
    inspector.close();
  }
}

/**
 * A variable that the fresh copy has written, and that still differs from the original's after both have made the
 * same calls. A constant is never written and a scratch variable ends up equal, so this one remembers the past.
 */
export function findMemory(atStart: Variables, copy: Variables, original: Variables): Difference | undefined {
  const remembers = (start: unknown, mine: unknown, theirs: unknown): boolean =>
    theirs !== undefined && !Object.is(mine, start) && !Object.is(mine, theirs);
  for (const [path, value] of copy) {
    const name = path.slice(path.lastIndexOf(SCOPE) + 1);
    const [start, theirs] = [atStart.get(path), original.get(path)];
    if (!isTypedArray(value)) {
      if (remembers(start, value, theirs)) return { what: `\`${name}\``, original: theirs, copy: value };
      continue;
    }
    const at = (array: unknown, index: number): unknown => (array as ArrayLike<unknown> | undefined)?.[index];
    const index = value.findIndex((mine, place) => remembers(at(start, place), mine, at(theirs, place)));
    if (index >= 0) return { what: `\`${name}[${index}]\``, original: at(theirs, index), copy: value[index] };
  }
  return undefined;
}
