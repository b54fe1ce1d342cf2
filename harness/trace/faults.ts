import { InputError } from '../base/errors.ts';
import { RECORD_LAYOUTS, type TraceFormat } from './formats/format.ts';

/** The offset of the first whole record at or after `from` that cannot be run, or -1. `bytes` is 4-byte aligned. */
export function findBadRecord(bytes: Buffer, format: TraceFormat, from = 0): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const stride = RECORD_LAYOUTS[format].bytes >> 2;
  const last = words.length - stride;
  for (let word = from >> 2; word <= last; word += stride) {
    const flags = words[word + 2];
    const hasBadTaken = (flags & 0xfe00) !== 0 && (flags & 0xff) !== 0;
    if (hasBadTaken || (words[word] | words[word + 1]) === 0) return word << 2;
  }
  return -1;
}

/** `record` starts with the record at fault, and `number` is its place in the trace. */
export function badRecord(path: string, format: TraceFormat, record: Buffer, number: number): InputError {
  const cause =
    record.readBigUInt64LE(0) === 0n ? 'has pc 0' : `is a branch whose taken byte is ${record[9]}, not 0 or 1`;
  return new InputError(
    `${path}: record ${number} (counting from 0) ${cause}. The file is damaged, or is not a trace in the ${format} format.`,
  );
}

export function partialRecord(path: string, format: TraceFormat, contentBytes: number): InputError {
  const { bytes } = RECORD_LAYOUTS[format];
  const extra = contentBytes % bytes;
  return new InputError(
    `${path}: it ends in a partial record: record ${(contentBytes - extra) / bytes} (counting from 0) has ${extra} of ` +
      `the ${format} format's ${bytes} bytes. The trace was cut short. Get it again, or keep only the first ` +
      `${contentBytes - extra} uncompressed bytes.`,
  );
}

export function emptyTrace(path: string): InputError {
  return new InputError(`${path}: this trace is empty. Record or download it again.`);
}
