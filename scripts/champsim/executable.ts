import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../harness/base/errors.ts';

/** One run, as both a ChampSim executable and `cachecup champsim` can be asked for it. */
export interface ChampSimRun {
  readonly traces: readonly string[];
  readonly warmup: number;
  /** With null, to the end of the trace. */
  readonly instructions: number | null;
  readonly flags?: readonly string[];
}

export function champSimExecutable(path: string): string {
  try {
    accessSync(path, constants.X_OK);
    if (statSync(path).isFile()) return resolve(path);
  } catch {
    // The same advice holds whatever the cause.
  }
  throw new InputError(`${path} is missing or not executable. Give a ChampSim executable, such as bin/champsim.`);
}

export function champSimFlags({ traces, warmup, instructions, flags = [] }: ChampSimRun): string[] {
  return ['-w', `${warmup}`, ...(instructions === null ? [] : ['-i', `${instructions}`]), ...flags, ...traces];
}
