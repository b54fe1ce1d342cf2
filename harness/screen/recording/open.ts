import { writeCappedPieces } from '../../cache-folder/capped.ts';
import { cacheLimit } from '../../cache-folder/limit.ts';
import { configDigest } from '../../config/digest.ts';
import { digestOf } from '../../hash.ts';
import { ENGINE_VERSION } from '../../machine/result.ts';
import { cachePath } from '../../paths.ts';
import type { Workload } from '../../run/request.ts';
import { seedOfTraces } from '../../run/seed.ts';
import { traceDigest } from '../../trace/digest.ts';
import type { BlockBuilder } from '../stream/block.ts';
import { Recording, type RunFacts } from './recording.ts';
import { spool } from './spool.ts';

/** Raise it with any change to what a recording holds. */
const FORMAT_VERSION = 1;
const LLC_LINE_BYTES = 64;

export interface RecordedWorkload extends Workload {
  /** If given, the config's LLC has lines of this size, stands alone and sees every load and store. */
  readonly smallLineBytes?: number;
}

export function seedOf({ seed, traces }: Workload): number {
  return seed ?? seedOfTraces(traces);
}

async function nameOf(workload: RecordedWorkload): Promise<string> {
  const { config, traces, warmup, instructions, format, smallLineBytes } = workload;
  const contents: string[] = [];
  for (const trace of traces) contents.push(await traceDigest(trace));
  const machine = smallLineBytes
    ? [config.llc.sets, smallLineBytes]
    : [ENGINE_VERSION, configDigest(config), seedOf(workload)];
  return digestOf([FORMAT_VERSION, machine, contents, format, warmup, instructions]);
}

async function addRequests(workload: RecordedWorkload, builder: BlockBuilder): Promise<RunFacts> {
  if (workload.smallLineBytes) return (await import('./loads-and-stores.ts')).addLoadsAndStores(workload, builder);
  return (await import('./llc-requests.ts')).addLlcRequests(workload, builder);
}

/** The workload's requests, from the cache folder if they are there and sound. The caller closes it. */
export async function openRecording(workload: RecordedWorkload, onRecording?: () => void): Promise<Recording> {
  const { config, smallLineBytes } = workload;
  const shape = { config, lineBytes: smallLineBytes ?? LLC_LINE_BYTES, isSmallCache: smallLineBytes !== undefined };
  const name = await nameOf(workload);
  const kept = cacheLimit() > 0 && Recording.open(cachePath('recordings', name), name, shape);
  if (kept) return kept;
  onRecording?.();
  const recording = await spool(shape, (builder) => addRequests(workload, builder));
  await writeCappedPieces('recordings', name, recording.storedBytes, recording.pieces(name));
  return recording;
}

export async function withRecording<Result>(
  workload: RecordedWorkload,
  use: (recording: Recording) => Result | Promise<Result>,
  onRecording?: () => void,
): Promise<Result> {
  const recording = await openRecording(workload, onRecording);
  try {
    return await use(recording);
  } finally {
    recording.close();
  }
}
