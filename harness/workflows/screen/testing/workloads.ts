import { join } from 'node:path';
import { extendConfig, type KitConfigName, kitConfig } from '../../../machines/crc2/config/kit-configs.ts';
import type { Config } from '../../../policy/config.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { encodeRecords } from '../../../testing/records.ts';

/** Caches so small that a few thousand instructions overflow them: 8 lines in the L1D, 16 in the L2, 256 in the LLC. */
export const TINY_CACHES = { l1d: { sets: 4, ways: 2 }, l2: { sets: 8, ways: 2 }, llc: { sets: 16 } };

export function tinyConfig(base: KitConfigName = 'config1'): Config {
  return extendConfig(kitConfig(base), TINY_CACHES);
}

/** One pass over so many lines, an instruction a line, of which every fifth stores. */
export function loopTrace(lines: number, name = 'loop.trace'): string {
  const records = Array.from({ length: lines }, (_, line) => ({
    pc: 0x400000 + 4 * (line % 5),
    [line % 5 === 0 ? 'stores' : 'loads']: [0x10000000 + 64 * line],
  }));
  return join(scratchFolder({ [name]: encodeRecords(records) }), name);
}
