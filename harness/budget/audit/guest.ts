// This file is bundled and run inside each sandbox. All that the policy can touch is made here, in the sandbox's own
// global scope, so two copies have no object, function or prototype in common.
import { messageOf } from '../../base/errors.ts';
import { type BuildOptions, type BuiltPolicy, buildPolicy } from '../../llc/build.ts';
import type { ModuleFactory } from '../../loaders/script/bundle.ts';
import { type Access, MutableAccess, type SetLines } from '../../policy/access.ts';
import type { Future, TrainingRun } from '../../policy/capabilities.ts';
import type { Clock, PolicyDefinition } from '../../policy/contract.ts';

export interface CopyOptions extends Omit<BuildOptions, 'profile'> {
  /** Picks the policy out of a module that exports several. */
  readonly name: string;
  readonly clock: Clock;
  readonly training?: TrainingRun;
}

/** Makes one of the callbacks of the policy or of its side buffer, if it has that one. */
export type Call = (isSideBuffer: boolean, name: string, ...values: unknown[]) => unknown;

/** A policy in a sandbox. */
export interface Copy extends BuiltPolicy {
  /** Takes the harness's objects, and passes only their values on. */
  readonly call: Call;
  /** Where a search for its variables starts. */
  readonly roots: Readonly<Record<string, unknown>>;
}

export interface Sandbox {
  /** Globals of Node that the language itself lacks. */
  readonly hostGlobals: readonly string[];
  /** Told of each attempt to reach outside, even one whose error the policy catches. */
  report(offence: string): void;
}

type Callback = (...values: unknown[]) => unknown;

const RANDOMNESS = 'which is unseeded randomness. Use the `random` that `build` is given.';
const TIME = 'which tells the wall-clock time. Use the `clock` that `build` is given.';
const LATER = 'which acts outside the callbacks.';
const OUTSIDE = 'which lies outside the policy and could hold state. Take settings from `params`.';

const REASONS: Readonly<Record<string, string>> = {
  crypto: RANDOMNESS,
  Date: TIME,
  Intl: TIME,
  Temporal: TIME,
  performance: TIME,
  Atomics: LATER,
  Promise: LATER,
  WeakRef: LATER,
  FinalizationRegistry: LATER,
};

/** Puts a trap in place of all that is not pure computation, and returns a `require` that is one too. */
function setTraps(sandbox: Sandbox): (name: string) => never {
  const refuse = (offence: string): never => {
    sandbox.report(offence);
    throw new Error(offence);
  };
  Object.assign(globalThis, { global: globalThis });
  const missing = sandbox.hostGlobals.filter((name) => !(name in globalThis));
  for (const name of [...missing, ...Object.keys(REASONS)]) {
    const get = (): never => refuse(`it uses \`${name}\`, ${REASONS[name] ?? OUTSIDE}`);
    Object.defineProperty(globalThis, name, { get, configurable: true });
  }
  Math.random = (): never => refuse(`it calls Math.random(), ${RANDOMNESS}`);
  return (name) => refuse(`it imports "${name}", ${OUTSIDE}`);
}

/** An object of this scope whose methods call those of the harness's object. */
function forward<Source extends object>(source: () => Source, names: readonly (keyof Source)[]): Source {
  const method = (name: keyof Source) => {
    return (argument: unknown): unknown => {
      try {
        return (source()[name] as (argument: unknown) => unknown)(argument);
      } catch (error) {
        throw new Error(messageOf(error));
      }
    };
  };
  return Object.fromEntries(names.map((name) => [name, method(name)])) as Source;
}

function buildCopy(exported: PolicyDefinition | PolicyDefinition[], options: CopyOptions): BuiltPolicy {
  const { future, training } = options;
  const definition = [exported].flat().find(({ name }) => name === options.name) as PolicyDefinition;
  return buildPolicy(definition, {
    ...options,
    clock: forward(() => options.clock, ['cycle', 'instructions']),
    future: future && forward<Future>(() => future, ['distance', 'nextType', 'nextIsMeasured']),
    profile: training && definition.profile?.(training, { ...definition.params, ...options.params }),
  });
}

export function startCopy(factory: ModuleFactory, options: CopyOptions, sandbox: Sandbox): Copy {
  // A sandbox's own console prints nothing.
  const exports = factory(setTraps(sandbox), globalThis.console) as PolicyDefinition & { default?: PolicyDefinition };
  const built = buildCopy(exports.default ?? exports, options);
  const { policy, definition } = built;
  const access = Object.seal(new MutableAccess());
  let hostLines: SetLines;
  const lines = forward(() => hostLines, ['valid', 'dirty', 'address', 'core', 'firstInvalid']);
  const describe = (source: MutableAccess): Access => {
    access.core = source.core;
    access.set = source.set;
    access.type = source.type;
    access.address = source.address;
    access.line = source.line;
    access.pcLow = source.pcLow;
    access.pcHigh = source.pcHigh;
    access.victimAddress = source.victimAddress;
    access.history = source.history;
    return access;
  };
  // Where a callback takes objects, the first is the access and the second is the set's lines.
  const call: Call = (isSideBuffer, name, first, second, third, fourth) => {
    const owner = (isSideBuffer ? policy.sideBuffer : policy) as unknown as Record<string, Callback | undefined>;
    if (typeof second === 'object') hostLines = second as SetLines;
    const subject = typeof first === 'object' ? describe(first as MutableAccess) : first;
    return owner[name]?.(subject, typeof second === 'object' ? lines : second, third, fourth);
  };
  return { ...built, call, roots: { policy, definition, access, lines, globalThis } };
}
