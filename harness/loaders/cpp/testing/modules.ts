import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { buildPolicy } from '../../../llc/build.ts';
import { ManagedCache } from '../../../llc/managed-cache.ts';
import { kitConfig } from '../../../machines/crc2/config/kit-configs.ts';
import type { AccessType } from '../../../policy/access.ts';
import type { Config } from '../../../policy/config.ts';
import { moduleOf, type ReplacementModule } from '../../../policy/replacement-module.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { loadPolicy } from '../../load.ts';
import { resolvePolicy } from '../../resolve.ts';

/** C++ for `note(a, b, ...)`, which adds a line to the log. Numbers are hexadecimal. */
export const NOTE = `
template <typename... Values> void note(Values... values) {
  std::ofstream log(getenv("NOTES"), std::ios::app);
  int each[] = {(log << std::hex << values << ' ', 0)...};
  log << std::endl;
}`;

/** An LLC of one set with two ways, so that the third line needs a victim. */
export function tinyConfig(more: Partial<Config> = {}): Config {
  const config = kitConfig('config1');
  return { ...config, llc: { ...config.llc, sets: 1, ways: 2 }, ...more };
}

export interface Driver {
  /** A lookup and, on a miss, an install, as the CRC-2 machine makes them. Ten cycles and instructions pass. */
  access(type: AccessType, address: number, pc: number): void;
  readonly module?: ReplacementModule;
  /** Ends the run, and gives the lines that the policy has noted. */
  notes(): string[];
}

/** Loads a policy that uses `NOTE` into an untimed cache. Warm-up lasts 15 instructions. */
export async function drive(path: string, config: Config = tinyConfig()): Promise<Driver> {
  const log = join(scratchFolder({ notes: '' }), 'notes');
  vi.stubEnv('NOTES', log);
  const loaded = await loadPolicy(await resolvePolicy(path), { config, seed: 7, warmup: 15 });
  let now = 0;
  const built = buildPolicy(loaded.definition, { config, clock: { cycle: () => now, instructions: () => now } });
  const cache = new ManagedCache(built);
  return {
    access(type, address, pcLow) {
      now += 10;
      Object.assign(cache.request, { type, address, pcLow });
      if (!cache.lookup()) cache.install(true);
    },
    module: moduleOf(built.policy),
    notes() {
      loaded.finish?.();
      return readFileSync(log, 'utf8').split(' \n').slice(0, -1);
    },
  };
}
