import { withTimeLimit } from '../../base/time-limit.ts';
import { buildPolicy } from '../../llc/build.ts';
import { ManagedCache } from '../../llc/managed-cache.ts';
import { ClockWatch, type Mark } from '../../loaders/conduct.ts';
import type { Config } from '../../policy/config.ts';
import type { Params, PolicyDefinition } from '../../policy/contract.ts';
import { syntheticStream } from './stream.ts';

const ACCESSES = 4096;

/** A first look at whether a policy reads instruction counts. Each of its runs then says so for itself. */
export function clockMarks(definition: PolicyDefinition, params: Params, config: Config): Mark[] {
  if (config.cores === 1 || definition.needs?.length) return [];
  const watch = new ClockWatch();
  let played = 0;
  const clock = watch.watch({ cycle: () => played, instructions: () => played });
  const accesses = syntheticStream(config).accesses.slice(0, ACCESSES);
  try {
    withTimeLimit(() => {
      const cache = new ManagedCache(buildPolicy(definition, { config, params, clock }));
      for (const access of accesses) {
        played++;
        Object.assign(cache.request, access);
        if (!cache.lookup()) cache.install(true);
      }
    });
  } catch {
    // What went wrong is for the audit, or the policy's runs, to report.
  }
  return watch.marks(config.cores);
}
