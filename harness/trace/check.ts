import { InputError } from '../base/errors.ts';
import { Memo } from '../base/memo.ts';
import { type Container, containerOf, decoderFor } from './containers/index.ts';
import { badRecord, emptyTrace, findBadRecord, partialRecord } from './faults.ts';
import { TraceFile } from './file.ts';
import { guessForeignTrace, isDpc2 } from './formats/foreign.ts';
import { RECORD_LAYOUTS, type TraceFormat } from './formats/format.ts';
import { guessFormat, guessOtherFile, shareOfFaults } from './formats/guess.ts';
import { identityOf } from './hashing/identity.ts';

export interface TraceKind {
  readonly format: TraceFormat;
  readonly container: Container;
}

/** Raise it when a trace that passed may be refused, or taken for another kind. */
const CHECK_VERSION = 1;
/** 1,536 standard or 1,024 CloudSuite records. */
const SAMPLE_BYTES = 96 * 1024;
/** Fewer sound records than this could be the start of a broken archive. */
const CONVINCING_BYTES = 512;

interface Start {
  readonly container: Container;
  /** The first bytes of the content. */
  readonly sample: Buffer;
  /** The size of the whole content, if it is known. */
  readonly contentBytes?: number;
}

/**
 * Tells a trace's container and format from its content (`format` overrides the second), and refuses it for any
 * fault that shows at its start or its end. The time does not depend on the trace's length. The cache folder
 * remembers a pass, so that a run of a decoded trace need not load a decompressor.
 */
export async function checkTrace(path: string, format?: TraceFormat): Promise<TraceKind> {
  const { id, unsettledMs } = identityOf(path);
  const check = (): Promise<TraceKind> => checkAnew(path, format);
  return unsettledMs > 0 ? check() : new Memo<TraceKind>('digests', [CHECK_VERSION, id, format]).recall(check);
}

async function checkAnew(path: string, format?: TraceFormat): Promise<TraceKind> {
  const trace = await identifyTrace(path, format);
  const fault = firstBadRecord(path, trace.format, trace.sample);
  if (fault) throw fault;
  return { format: trace.format, container: trace.container };
}

/** `checkTrace`, except that a bad record is left for the reader to come to. */
export async function identifyTrace(path: string, override?: TraceFormat): Promise<TraceKind & Start> {
  const start = await readStart(path);
  const { sample, contentBytes } = start;
  if (sample.length === 0) throw emptyTrace(path);
  const format = override ?? guessFormat(sample);
  const hasFaults = shareOfFaults(sample, format) > 0;
  // Two of DPC-2's records can pass for one of CloudSuite's.
  const isSuspect = hasFaults || (!override && format === 'cloudsuite' && isDpc2(sample));
  const foreign = isSuspect && guessForeignTrace(sample);
  if (foreign) throw new InputError(`${path}: this is not a ChampSim trace: it is ${foreign}.`);
  const otherFile = hasFaults && guessOtherFile(sample);
  if (otherFile) throw new InputError(`${path}: this is not a trace: it is ${otherFile}.`);
  const endsInPart = contentBytes !== undefined && contentBytes % RECORD_LAYOUTS[format].bytes !== 0;
  // After a bad record, a size that does not divide says little: the file may be of any kind.
  if (endsInPart) throw firstBadRecord(path, format, sample) ?? partialRecord(path, format, contentBytes);
  return { ...start, format };
}

function firstBadRecord(path: string, format: TraceFormat, sample: Buffer): InputError | undefined {
  const at = findBadRecord(sample, format);
  return at < 0 ? undefined : badRecord(path, format, sample.subarray(at), at / RECORD_LAYOUTS[format].bytes);
}

async function readStart(path: string): Promise<Start> {
  const file = new TraceFile(path);
  try {
    const head = file.read(0, SAMPLE_BYTES);
    return await decodeStart(file, containerOf(head)).catch((error) => {
      // The first pc of a raw trace may happen to spell a container's signature.
      if (head.length < CONVINCING_BYTES || shareOfFaults(head, guessFormat(head)) > 0) throw error;
      return decodeStart(file, 'raw');
    });
  } finally {
    file.close();
  }
}

async function decodeStart(file: TraceFile, container: Container): Promise<Start> {
  const decoder = await decoderFor(container);
  const contentBytes = decoder.inspect?.(file);
  const sample = Buffer.alloc(SAMPLE_BYTES);
  let length = 0;
  for await (const piece of decoder.decode(file)) {
    length += piece.copy(sample, length);
    if (length === SAMPLE_BYTES) return { container, sample, contentBytes };
  }
  return { container, sample: sample.subarray(0, length), contentBytes: length };
}
