import { existsSync, readFileSync } from 'node:fs';
import type { CoreCounts } from '../machines/result.ts';
import { sharedPath } from './requirements.ts';

export type ReferenceCore = Omit<CoreCounts, 'wraps'>;

/** A run of the kit and what it printed. `traces` are relative to the reference data's folder. */
export interface ReferenceCase {
  readonly id: string;
  readonly config: number;
  readonly policy: string;
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  readonly flags: readonly string[];
  readonly digest?: string;
  readonly cores: readonly ReferenceCore[];
}

/** The cases of a file such as `short.json`; none without the reference data, so pair it with `requireShared`. */
export function referenceCases(file: string): ReferenceCase[] {
  const path = sharedPath('reference', file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : [];
}

/** Only what the kit reports. */
export function asReference(cores: readonly ReferenceCore[]): ReferenceCore[] {
  return cores.map(({ instructions, cycles, llc }) => ({ instructions, cycles, llc }));
}
