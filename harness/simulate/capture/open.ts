import { writeCappedPieces } from '../../base/cache-folder/capped.ts';
import { cacheLimit } from '../../base/cache-folder/limit.ts';
import { digestOf } from '../../base/hash.ts';
import { cachePath } from '../../base/paths.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import { spool } from '../../llc/stream/spool.ts';
import { type RunFacts, StreamFile } from '../../llc/stream/stream-file.ts';
import { modelOf } from '../../machines/models.ts';
import { traceDigest } from '../../trace/digest.ts';
import type { Workload } from '../request.ts';
import { seedOf } from '../workload.ts';

/** Raise it with any change to what a stream holds. */
const FORMAT_VERSION = 2;
const LLC_LINE_BYTES = 64;

export interface StreamWorkload extends Workload {
  /** If given, the config's LLC has lines of this size, stands alone and sees every load and store. */
  readonly smallLineBytes?: number;
}

async function nameOf(workload: StreamWorkload): Promise<string> {
  const { config, traces, warmup, instructions, format, smallLineBytes } = workload;
  const contents: string[] = [];
  for (const trace of traces) contents.push(await traceDigest(trace));
  const model = modelOf(config);
  const machine = smallLineBytes
    ? [config.llc.sets, smallLineBytes]
    : [model.version, model.digest(config), seedOf(workload)];
  return digestOf([FORMAT_VERSION, machine, contents, format, warmup, instructions]);
}

async function addRequests(workload: StreamWorkload, packer: RequestPacker): Promise<RunFacts> {
  if (workload.smallLineBytes) return (await import('./loads-and-stores.ts')).addLoadsAndStores(workload, packer);
  return (await import('./llc-requests.ts')).addLlcRequests(workload, packer);
}

/** The workload's requests, from the cache folder if they are there and sound. The caller closes it. */
export async function openLlcStream(workload: StreamWorkload, onCapture?: () => void): Promise<StreamFile> {
  const { config, smallLineBytes } = workload;
  const shape = { config, lineBytes: smallLineBytes ?? LLC_LINE_BYTES, isSmallCache: smallLineBytes !== undefined };
  const name = await nameOf(workload);
  const kept = cacheLimit() > 0 && StreamFile.open(cachePath('recordings', name), name, shape);
  if (kept) return kept;
  onCapture?.();
  const stream = await spool(shape, (packer) => addRequests(workload, packer));
  await writeCappedPieces('recordings', name, stream.storedBytes, stream.pieces(name));
  return stream;
}

export async function withLlcStream<Result>(
  workload: StreamWorkload,
  use: (stream: StreamFile) => Result | Promise<Result>,
  onCapture?: () => void,
): Promise<Result> {
  const stream = await openLlcStream(workload, onCapture);
  try {
    return await use(stream);
  } finally {
    stream.close();
  }
}
