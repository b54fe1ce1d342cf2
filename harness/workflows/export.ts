// Both give text in pieces of whole lines, and work only as fast as the caller takes them.
import { InputError } from '../base/errors.ts';
import { avoidExitDeadlock } from '../base/exit-deadlock.ts';
import { type BuiltIn, findBuiltIn } from '../loaders/built-in/registry.ts';
import { llcStreamLines } from '../report/exports/llc-stream.ts';
import { recordHeader, recordLines } from '../report/exports/records.ts';
import { openLlcStream } from '../simulate/capture/open.ts';
import type { RunObserver } from '../simulate/result.ts';
import { RECORD_LAYOUTS, type TraceFormat } from '../trace/formats/format.ts';
import { openRecords } from '../trace/formats/records.ts';
import { findWorkloads, type WorkloadOptions } from './screen/workloads.ts';

export interface RecordsExport {
  readonly format?: TraceFormat;
  /** How many records to pass over first. */
  readonly skip?: number;
  /** By default, all the rest. */
  readonly count?: number;
}

export interface StreamExport extends Omit<WorkloadOptions, 'training'> {
  /** Sees the run that makes the stream, if it is not kept. */
  readonly observer?: RunObserver;
}

/** A trace's records as CSV. */
export async function* exportRecords(path: string, options: RecordsExport = {}): AsyncGenerator<string, void> {
  const { skip = 0, count = Infinity } = options;
  if (![skip, options.count ?? 0].every((value) => Number.isSafeInteger(value) && value >= 0)) {
    throw new InputError('`skip` and `count` must be whole numbers, 0 or more.');
  }
  const records = await openRecords(path, options.format);
  const layout = RECORD_LAYOUTS[records.format];
  const { firstRecord, chunks } = await records.nearest(skip);
  let next = firstRecord;
  for await (const chunk of chunks) {
    const from = Math.max(next, skip);
    const wanted = chunk.subarray((from - next) * layout.bytes, (skip + count - next) * layout.bytes);
    next += chunk.length / layout.bytes;
    if (next <= skip) continue;
    yield (from === skip ? recordHeader(layout) : '') + recordLines(wanted, layout, from);
    if (next >= skip + count) return;
  }
  if (next <= skip) throw new InputError(`${path} has ${next} records, so none is left after ${skip}. Skip fewer.`);
}

/** One workload's LLC requests as CSV, each with what Belady does about it. */
export async function* exportLlcStream(options: StreamExport): AsyncGenerator<string, void> {
  const workloads = await findWorkloads(options);
  if (workloads.length > 1) {
    throw new InputError(`these are ${workloads.length} workloads, and a stream is one's. Name one trace a core.`);
  }
  const [workload] = workloads;
  const stream = await openLlcStream(workload, { observer: options.observer });
  try {
    for (const trace of new Set(stream.index.wrappedCores.map((core) => workload.traces[core]))) {
      options.onWarning?.(`${trace} is shorter than the run, so it starts again at its end.`);
    }
    yield* llcStreamLines(stream, ((await findBuiltIn('belady')) as BuiltIn).definition);
  } finally {
    stream.close();
    avoidExitDeadlock();
  }
}
