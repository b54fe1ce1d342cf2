import { RECORD_LAYOUTS, type TraceFormat } from '../trace/formats/format.ts';

export interface TraceRecord {
  readonly pc: number | bigint;
  readonly branch?: number;
  readonly taken?: number;
  readonly writes?: readonly number[];
  readonly reads?: readonly number[];
  readonly stores?: readonly (number | bigint)[];
  readonly loads?: readonly (number | bigint)[];
  readonly instructionAsid?: number;
  readonly dataAsid?: number;
}

/** The bytes of an uncompressed trace. */
export function encodeRecords(records: readonly TraceRecord[], format: TraceFormat = 'standard'): Buffer {
  const layout = RECORD_LAYOUTS[format];
  const bytes = Buffer.alloc(records.length * layout.bytes);
  for (const [index, record] of records.entries()) {
    const start = index * layout.bytes;
    const putWords = (offset: number, words: readonly (number | bigint)[] = []): void => {
      for (const [slot, word] of words.entries()) bytes.writeBigUInt64LE(BigInt(word), start + offset + 8 * slot);
    };
    putWords(0, [record.pc]);
    bytes.set([record.branch ?? 0, record.taken ?? 0, ...(record.writes ?? [])], start + 8);
    bytes.set(record.reads ?? [], start + layout.sourceRegisters);
    putWords(layout.stores, record.stores);
    putWords(layout.loads, record.loads);
    if (layout.asids >= 0) bytes.set([record.instructionAsid ?? 0, record.dataAsid ?? 0], start + layout.asids);
  }
  return bytes;
}
