import { identifyTrace, type TraceKind } from '../check.ts';
import { type Entrance, FILE_START } from '../containers/decoder.ts';
import { decoderFor } from '../containers/index.ts';
import { badRecord, emptyTrace, findBadRecord, partialRecord } from '../faults.ts';
import { TraceFile } from '../file.ts';
import { RECORD_LAYOUTS, type TraceFormat } from './format.ts';

export interface Records extends TraceKind {
  /**
   * Chunks of whole, checked records. Each is 4-byte aligned, is not empty, and is valid until the next is asked for.
   * The good records before a fault come before its error. Each loop over this reads the trace from its start, and
   * the file is open only during a loop.
   */
  readonly chunks: AsyncIterable<Buffer>;
  /** The same from the last place, at or before this record, where the container can be entered. */
  nearest(record: number): Promise<{ firstRecord: number; chunks: AsyncIterable<Buffer> }>;
}

/** Opens a trace in any container. `format` overrides the record format that the content suggests. */
export async function openRecords(path: string, format?: TraceFormat): Promise<Records> {
  const found = await identifyTrace(path, format);
  const kind = { format: found.format, container: found.container };
  const { bytes } = RECORD_LAYOUTS[kind.format];
  const chunksFrom = (entrance: Entrance): AsyncIterable<Buffer> => ({
    [Symbol.asyncIterator]: () => readChunks(path, kind, entrance),
  });
  return {
    ...kind,
    chunks: chunksFrom(FILE_START),
    async nearest(record) {
      const entrances = await entrancesOf(path, kind, record * bytes);
      const entrance = entrances.findLast(({ contentOffset }) => contentOffset % bytes === 0) ?? FILE_START;
      return { firstRecord: entrance.contentOffset / bytes, chunks: chunksFrom(entrance) };
    },
  };
}

async function entrancesOf(path: string, { container }: TraceKind, contentOffset: number): Promise<Entrance[]> {
  const decoder = await decoderFor(container);
  const file = new TraceFile(path);
  try {
    return decoder.entrances?.(file, contentOffset) ?? [];
  } finally {
    file.close();
  }
}

async function* readChunks(path: string, { format, container }: TraceKind, from: Entrance): AsyncGenerator<Buffer> {
  const { bytes } = RECORD_LAYOUTS[format];
  const decoder = await decoderFor(container);
  const framer = new Framer(bytes);
  const file = new TraceFile(path);
  let records = from.contentOffset / bytes;
  try {
    for await (const piece of decoder.decode(file, from.position)) {
      const chunk = framer.wholeRecords(piece);
      const bad = findBadRecord(chunk, format);
      const good = bad < 0 ? chunk : chunk.subarray(0, bad);
      if (good.length > 0) yield good;
      records += good.length / bytes;
      if (bad >= 0) throw badRecord(path, format, chunk.subarray(bad), records);
    }
  } finally {
    file.close();
  }
  if (framer.leftOver > 0) throw partialRecord(path, format, records * bytes + framer.leftOver);
  if (records === 0) throw emptyTrace(path);
}

/** Regroups pieces of any size into aligned runs of whole records. It copies only a piece that is not one already. */
class Framer {
  /** How many bytes of an unfinished record are held. */
  leftOver = 0;
  private readonly unfinished: Buffer;
  private joined = Buffer.alloc(0);

  constructor(recordBytes: number) {
    this.unfinished = Buffer.alloc(recordBytes);
  }

  wholeRecords(piece: Buffer): Buffer {
    const bytes = this.leftOver === 0 && piece.byteOffset % 4 === 0 ? piece : this.join(piece);
    const end = bytes.length - (bytes.length % this.unfinished.length);
    this.leftOver = bytes.copy(this.unfinished, 0, end);
    return bytes.subarray(0, end);
  }

  private join(piece: Buffer): Buffer {
    const length = this.leftOver + piece.length;
    if (this.joined.length < length) this.joined = Buffer.alloc(2 * length);
    this.unfinished.copy(this.joined, 0, 0, this.leftOver);
    piece.copy(this.joined, this.leftOver);
    return this.joined.subarray(0, length);
  }
}
