import { Console } from 'node:console';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { InputError } from '../../base/errors.ts';
import { didYouMean } from '../../base/input/suggest.ts';
import { repeatableWithTimeLimit } from '../../base/time-limit.ts';
import { NEEDS } from '../../policy/capabilities.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';
import type { Bundle, ModuleFactory } from './bundle.ts';

/** Runs the user's module anew in this global scope. Its console writes to `output`, by default to nowhere. */
export function definitionOf(bundle: Bundle, output?: NodeJS.WritableStream): PolicyDefinition {
  const factory: ModuleFactory = bundle.script.runInThisContext();
  const console = new Console(output ?? new Writable({ write: (_chunk, _encoding, done) => done() }));
  try {
    const exports = repeatableWithTimeLimit(() => factory(createRequire(bundle.file), console));
    return checkDefinition((exports as { default?: unknown } | undefined)?.default ?? exports);
  } catch (error) {
    throw new InputError(`cannot load the policy ${bundle.file}: ${bundle.explain(error)}`);
  }
}

/** Nothing type-checks a user's file before it runs. */
function checkDefinition(exported: unknown): PolicyDefinition {
  const { name, build, params = {}, needs = [] } = (exported ?? {}) as Partial<PolicyDefinition>;
  if (typeof build !== 'function') {
    throw new Error('it exports no policy. Write `export default definePolicy({ name, build })`.');
  }
  if (typeof name !== 'string' || name.trim() === '') throw new Error("it has no name. Add `name: 'mine'`.");
  for (const [key, value] of Object.entries(params)) {
    if (['number', 'boolean', 'string'].includes(typeof value)) continue;
    throw new Error(`the default of its parameter "${key}" must be a number, a boolean or a string.`);
  }
  if (!Array.isArray(needs)) throw new Error("`needs` must be a list, such as ['branch history'].");
  for (const need of needs) {
    if (NEEDS.includes(need)) continue;
    throw new Error(`"${need}" is not a need.${didYouMean(String(need), NEEDS)} The needs are: ${NEEDS.join(', ')}.`);
  }
  return exported as PolicyDefinition;
}
