import { resolve } from 'node:path';
import type { PolicyDefinition } from '../../policy/contract.ts';
import { identify, requirePolicyFile, requireUnchanged } from '../identity.ts';
import type { PolicyLoader } from '../loader.ts';
import type { PolicyRef } from '../ref.ts';
import { type Bundle, bundleScript } from './bundle.ts';
import { definitionOf } from './definition.ts';

export const loader: PolicyLoader = {
  async resolve(spec, baseDir) {
    const source = requirePolicyFile(resolve(baseDir, spec.name));
    const bundle = await bundleScript(source);
    return { source, ...identify(definitionOf(bundle), bundle.digest, spec) };
  },
  load: (ref) => loadScript(ref, process.stderr),
};

export async function loadScript(
  ref: PolicyRef,
  output?: NodeJS.WritableStream,
): Promise<{ definition: PolicyDefinition; bundle: Bundle }> {
  const bundle = await bundleScript(ref.source);
  const definition = definitionOf(bundle, output);
  requireUnchanged(ref, definition, bundle.digest);
  return { definition, bundle };
}
