import { loadBuiltIn } from '../../loaders/built-in/loader.ts';
import { isBuiltIn, type PolicyRef } from '../../loaders/ref.ts';
import { type Bundle, bundleScript } from '../../loaders/script/bundle.ts';
import { loadScript } from '../../loaders/script/loader.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';

/** A built-in or a script, with its code as the bundle that the audit starts copies from. */
export async function loadCandidate(ref: PolicyRef): Promise<{ definition: PolicyDefinition; bundle: Bundle }> {
  if (!isBuiltIn(ref)) return loadScript(ref);
  const { definition, file } = await loadBuiltIn(ref);
  return { definition, bundle: await bundleScript(file) };
}
