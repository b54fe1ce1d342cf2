import { join } from 'node:path';
import { scratchFolder } from '../../../testing/cli.ts';
import { encodeRecords, type TraceRecord } from '../../../testing/records.ts';
import { DecodedTrace } from '../../../trace/decoded/decoded-trace.ts';
import type { TraceFormat } from '../../../trace/formats/format.ts';
import type { ChampSimOptions } from '../options.ts';
import type { ChampSimResult } from '../result.ts';
import { runChampSim } from '../run.ts';
import { machineOf } from './machines.ts';

export interface TestRun extends Partial<Omit<ChampSimOptions, 'sources'>> {
  readonly format?: TraceFormat;
}

/** By default: ChampSim's defaults and its `lru`, with no warm-up, to the end of the trace. */
export async function runFiles(paths: readonly string[], run: TestRun): Promise<ChampSimResult> {
  const { machine = machineOf({ num_cores: paths.length }), format = 'standard' } = run;
  const sources = await Promise.all(paths.map((path) => DecodedTrace.open(path, format)));
  try {
    return await runChampSim({ warmup: 0, instructions: null, policy: 'lru', ...run, machine, sources });
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}

/** The records are a list for each core. */
export function runRecords(traces: readonly (readonly TraceRecord[])[], run: TestRun = {}): Promise<ChampSimResult> {
  const files = traces.map((records, core) => [core, encodeRecords(records, run.format)]);
  const folder = scratchFolder(Object.fromEntries(files));
  return runFiles(
    traces.map((_, core) => join(folder, String(core))),
    run,
  );
}
