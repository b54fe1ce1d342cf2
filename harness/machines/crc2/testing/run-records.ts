import { join } from 'node:path';
import { lru } from '../../../../policies/baselines/lru.ts';
import { buildPolicy } from '../../../llc/build.ts';
import type { PolicyDefinition } from '../../../policy/contract.ts';
import { scratchFolder } from '../../../testing/cli.ts';
import { encodeRecords, type TraceRecord } from '../../../testing/records.ts';
import { DecodedTrace } from '../../../trace/decoded/decoded-trace.ts';
import type { TraceFormat } from '../../../trace/formats/format.ts';
import type { MachineResult } from '../../result.ts';
import { type ConfigChanges, extendConfig, type KitConfigName, kitConfig } from '../config/kit-configs.ts';
import { type MachineOptions, runMachine } from '../machine.ts';

export interface RecordsRun extends Partial<Omit<MachineOptions, 'config'>> {
  readonly config?: KitConfigName;
  readonly changes?: ConfigChanges;
  readonly policy?: PolicyDefinition;
  readonly format?: TraceFormat;
}

/** Runs the machine on these records, a list for each core. By default it measures one pass, with no warm-up. */
export async function runRecords(
  traces: readonly (readonly TraceRecord[])[],
  run: RecordsRun = {},
): Promise<MachineResult> {
  const { policy = lru, format = 'standard' } = run;
  const config = extendConfig(kitConfig(run.config ?? 'config1'), { cores: traces.length, ...run.changes });
  const folder = scratchFolder(
    Object.fromEntries(traces.map((records, core) => [core, encodeRecords(records, format)])),
  );
  const sources = await Promise.all(traces.map((_, core) => DecodedTrace.open(join(folder, String(core)), format)));
  try {
    const defaults = { warmup: 0, instructions: traces[0].length, seed: 1 };
    return await runMachine({
      ...defaults,
      ...run,
      config,
      sources,
      buildPolicy: (clock) => buildPolicy(policy, { config, clock }),
    });
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}

/** `count` records that do nothing, in one line of code. */
export function filler(count: number): TraceRecord[] {
  return Array.from({ length: count }, (_, index) => ({ pc: 0x40_0000 + 4 * (index % 16) }));
}
