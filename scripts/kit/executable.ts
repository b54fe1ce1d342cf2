import { accessSync, constants } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../../harness/base/errors.ts';
import { ACCESS_TYPE_NAMES } from '../../harness/policy/access.ts';
import type { ReferenceCore } from '../../harness/testing/reference.ts';

/** One run, as both the kit and cachecup can be asked for it. */
export interface KitRun {
  readonly config: number;
  readonly traces: readonly string[];
  readonly warmup: number;
  readonly instructions: number;
  readonly flags?: readonly string[];
}

export function kitExecutable(folder: string, config: number): string {
  const path = resolve(join(folder, `lru-config${config}`));
  try {
    accessSync(path, constants.X_OK);
  } catch {
    throw new InputError(
      `${path} is missing or not executable. Give the folder of the kit's lru-config1 to lru-config6.`,
    );
  }
  return path;
}

export function kitFlags({ traces, warmup, instructions, flags = [] }: KitRun): string[] {
  return [
    '-warmup_instructions',
    `${warmup}`,
    '-simulation_instructions',
    `${instructions}`,
    ...flags,
    '-traces',
    ...traces,
  ];
}

/** Each core's result, from the kit's output. None if the run did not reach its end. */
export function parseKitLog(log: string): ReferenceCore[] {
  const results = log.split('Region of Interest Statistics')[1] ?? '';
  return results
    .split(/^CPU \d+ /m)
    .slice(1)
    .map((text) => {
      const numberAfter = (pattern: string): number => Number(new RegExp(`${pattern}\\s+(\\d+)`).exec(text)?.[1]);
      const llc = ACCESS_TYPE_NAMES.map((type) => {
        const row = `LLC ${type.toUpperCase()} .*`;
        return [type, { hits: numberAfter(`${row}HIT:`), misses: numberAfter(`${row}MISS:`) }];
      });
      return {
        instructions: numberAfter('instructions:'),
        cycles: numberAfter('cycles:'),
        llc: Object.fromEntries(llc),
      };
    });
}

/** Each core's instructions at the end of a multi-core run, which goes on after a core's result is taken. */
export function totalInstructions(log: string): number[] {
  const totals = log.split('Total Simulation Statistics')[1]?.split('Region of Interest')[0] ?? '';
  return [...totals.matchAll(/instructions: (\d+)/g)].map(([, count]) => Number(count));
}
