import { InputError, RunError } from '../base/errors.ts';
import type { Config } from '../policy/config.ts';
import type { PolicyDefinition } from '../policy/contract.ts';
import { builtInDigest } from './built-in/digest.ts';
import { type BuiltIn, findBuiltIn } from './built-in/registry.ts';
import { digestPolicy } from './digest.ts';
import type { LoadedPolicy, PolicyRef } from './ref.ts';
import type { Bundle } from './script/bundle.ts';

export interface LoadOptions {
  readonly config: Config;
  readonly seed: number;
}

/** Loads a policy for one run. A user's module starts afresh each time, and its console writes to stderr. */
export async function loadPolicy(ref: PolicyRef, options: LoadOptions): Promise<LoadedPolicy> {
  if (ref.kind === 'c++') return (await import('./cpp/entry.ts')).loadEntry(ref, options);
  const { definition } = ref.kind === 'built-in' ? await loadBuiltIn(ref) : await loadScript(ref, process.stderr);
  return { definition };
}

export async function loadBuiltIn(ref: PolicyRef): Promise<BuiltIn> {
  const builtIn = await findBuiltIn(ref.source);
  if (!builtIn) throw new InputError(`this version of cachecup has no policy "${ref.source}".`);
  requireUnchanged(ref, builtIn.definition, builtInDigest(builtIn));
  return builtIn;
}

export async function loadScript(
  ref: PolicyRef,
  output?: NodeJS.WritableStream,
): Promise<{ definition: PolicyDefinition; bundle: Bundle }> {
  const { bundleScript } = await import('./script/bundle.ts');
  const { definitionOf } = await import('./script/definition.ts');
  const bundle = await bundleScript(ref.source);
  const definition = definitionOf(bundle, output);
  requireUnchanged(ref, definition, bundle.digest);
  return { definition, bundle };
}

/** Results are stored under the digest, so they must come from the code that it stands for. */
function requireUnchanged(ref: PolicyRef, definition: PolicyDefinition, codeDigest: string): void {
  if (digestPolicy(codeDigest, definition.name, ref.params) === ref.digest) return;
  throw new RunError(
    `the policy ${ref.source}, or a file that it imports, has changed since the command started. Run the command again.`,
  );
}
