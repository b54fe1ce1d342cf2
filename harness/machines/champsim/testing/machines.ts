import { readFileSync } from 'node:fs';
import { sharedPath } from '../../../testing/requirements.ts';
import type { ChampSimFile } from '../config/file.ts';
import type { ChampSimMachine, Simulator } from '../config/machine.ts';
import { mergeFiles } from '../config/merge.ts';
import { resolveMachine } from '../config/resolve.ts';

/** The machine that these files describe together, unchecked. */
export function machineOf(...files: ChampSimFile[]): ChampSimMachine {
  return resolveMachine(mergeFiles(files));
}

/** `paths` are relative to the reference data's folder, as in its cases. */
export function referenceMachine(paths: readonly string[], simulator: Simulator): ChampSimMachine {
  return machineOf(...paths.map((path) => JSON.parse(readFileSync(sharedPath(path), 'utf8'))), { simulator });
}

/** A config file whose caches a short run fills many times, and whose few pages are soon shuffled. */
export const SMALL_FILE = {
  L1D: { sets: 2, ways: 4 },
  L2C: { sets: 4, ways: 4 },
  LLC: { sets: 16, mshr_size: 32 },
  physical_memory: { bank_rows: 1024 },
} satisfies ChampSimFile;
