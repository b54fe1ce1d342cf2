import { rename, rm } from 'node:fs/promises';
import { moveIntoCapped } from '../../base/cache-folder/capped.ts';
import { cacheLimit } from '../../base/cache-folder/limit.ts';
import { digestOf } from '../../base/hash.ts';
import { cachePath } from '../../base/paths.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import { spool } from '../../llc/stream/spool.ts';
import { type RunFacts, StreamFile } from '../../llc/stream/stream-file.ts';
import { modelOf } from '../../machines/models.ts';
import { traceDigest } from '../../trace/digest.ts';
import type { Workload } from '../request.ts';
import type { RunObserver } from '../result.ts';
import { seedOf } from '../workload.ts';
import { openDraft, spoolPath } from './drafts.ts';

/** Raise it with any change to what a stream holds. */
const FORMAT_VERSION = 4;
const LLC_LINE_BYTES = 64;

export interface StreamWorkload extends Workload {
  /** If given, the config's LLC has lines of this size, stands alone and sees every load and store. */
  readonly smallLineBytes?: number;
  /** A stream that the cap has no room for stays in the spool under this name, until its holder sweeps it away. */
  readonly holder?: string;
}

export interface CaptureHooks {
  /** The stream is not kept, and is about to be made. */
  onCapture?(): void;
  readonly observer?: RunObserver;
}

export async function streamName(workload: StreamWorkload): Promise<string> {
  const { config, traces, warmup, instructions, format, smallLineBytes } = workload;
  const contents: string[] = [];
  for (const trace of traces) contents.push(await traceDigest(trace));
  const model = modelOf(config);
  const machine = smallLineBytes
    ? [config.llc.sets, smallLineBytes]
    : [model.version, model.digest(config), seedOf(workload)];
  return digestOf([FORMAT_VERSION, machine, contents, format, warmup, instructions]);
}

/** Undefined while the cap is 0. */
export function keptStreamPath(name: string): string | undefined {
  return cacheLimit() > 0 ? cachePath('recordings', name) : undefined;
}

async function addRequests(workload: StreamWorkload, packer: RequestPacker, observer?: RunObserver): Promise<RunFacts> {
  if (workload.smallLineBytes) return (await import('./loads-and-stores.ts')).addLoadsAndStores(workload, packer);
  return (await import('./llc-requests.ts')).addLlcRequests(workload, packer, observer);
}

/** The workload's requests, from the cache folder if they are there and sound. The caller closes it. */
export async function openLlcStream(workload: StreamWorkload, hooks: CaptureHooks = {}): Promise<StreamFile> {
  const { config, smallLineBytes, holder } = workload;
  const shape = { config, lineBytes: smallLineBytes ?? LLC_LINE_BYTES, isSmallCache: smallLineBytes !== undefined };
  const name = await streamName(workload);
  const heldPath = holder && spoolPath(`${name}.${holder}`);
  for (const path of [keptStreamPath(name), heldPath]) {
    const found = path && StreamFile.open(path, name, shape);
    if (found) return found;
  }
  hooks.onCapture?.();
  const draft = openDraft(name);
  try {
    const stream = await spool(draft, name, shape, (packer) => addRequests(workload, packer, hooks.observer));
    const isKept = await moveIntoCapped('recordings', name, draft.path, stream.storedBytes);
    if (!isKept && heldPath) await rename(draft.path, heldPath).catch(() => {});
    return stream;
  } finally {
    await rm(draft.path, { force: true });
  }
}

export async function withLlcStream<Result>(
  workload: StreamWorkload,
  use: (stream: StreamFile) => Result | Promise<Result>,
  hooks?: CaptureHooks,
): Promise<Result> {
  const stream = await openLlcStream(workload, hooks);
  try {
    return await use(stream);
  } finally {
    stream.close();
  }
}
