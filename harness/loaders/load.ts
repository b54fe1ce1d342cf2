import { type LoadOptions, loaderOf } from './loader.ts';
import type { LoadedPolicy, PolicyRef } from './ref.ts';

/** Loads a policy for one run. A user's module starts afresh each time, and its console writes to stderr. */
export async function loadPolicy(ref: PolicyRef, options: LoadOptions): Promise<LoadedPolicy> {
  return (await loaderOf(ref.kind)).load(ref, options);
}
