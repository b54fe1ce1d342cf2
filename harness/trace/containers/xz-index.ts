import { crc32 } from 'node:zlib';
import type { TraceFile } from '../file.ts';
import { cutShort, damaged } from './decoder.ts';

/** An xz file is one or more streams (header, blocks, index, footer), each followed by any amount of zero padding. */
export interface XzStream {
  readonly start: number;
  readonly end: number;
  readonly contentBytes: number;
}

const HEADER_BYTES = 12;
const FOOTER_BYTES = 12;

/** Walks back from the end of the file through each footer and index, so nothing is decompressed. */
export function listStreams(file: TraceFile): XzStream[] {
  const streams: XzStream[] = [];
  for (let end = file.size; end > 0; end = streams[streams.length - 1].start) {
    streams.push(streamEndingAt(file, file.startOfZerosBefore(end)));
  }
  return streams.reverse();
}

function streamEndingAt(file: TraceFile, end: number): XzStream {
  const footer = file.read(Math.max(0, end - FOOTER_BYTES), FOOTER_BYTES);
  if (footer.toString('latin1', 10) !== 'YZ') throw cutShort(file, 'xz');
  const indexBytes = (footer.readUInt32LE(4) + 1) * 4;
  const indexStart = end - FOOTER_BYTES - indexBytes;
  if (crc32(footer.subarray(4, 10)) !== footer.readUInt32LE(0) || indexStart < HEADER_BYTES) {
    throw damaged(file, 'xz', 'a bad footer');
  }
  const index = file.read(indexStart, indexBytes);
  const entries = index.subarray(0, -4);
  if (crc32(entries) !== index.readUInt32LE(entries.length)) throw damaged(file, 'xz', 'a bad index');
  const { blockBytes, contentBytes } = sumBlocks(entries);
  const start = indexStart - blockBytes - HEADER_BYTES;
  if (start < 0 || file.read(start, 6).toString('latin1') !== '\xfd7zXZ\0') {
    throw damaged(file, 'xz', 'its length differs from what its index says');
  }
  return { start, end, contentBytes };
}

/** An index is a zero, a count, and each block's stored and unpacked size. The zeros that pad it add nothing. */
function sumBlocks(index: Buffer): { blockBytes: number; contentBytes: number } {
  const sums = { blockBytes: 0, contentBytes: 0 };
  for (const [position, size] of [...varints(index)].slice(2).entries()) {
    if (position % 2 === 0) sums.blockBytes += Math.ceil(size / 4) * 4;
    else sums.contentBytes += size;
  }
  return sums;
}

function* varints(bytes: Buffer): Generator<number> {
  let value = 0;
  let shift = 0;
  for (const byte of bytes) {
    value += (byte & 0x7f) * 2 ** shift;
    shift += 7;
    if (byte >= 0x80) continue;
    yield value;
    value = shift = 0;
  }
}
