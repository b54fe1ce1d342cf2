import { hex } from '../../base/hex.ts';
import type { RecordLayout } from '../../trace/formats/format.ts';

const SOURCES = 4;
const COLUMNS = 'index,pc,is_branch,taken,destination_registers,source_registers,loads,stores';

export function recordHeader({ asids }: RecordLayout): string {
  return `${COLUMNS}${asids < 0 ? '' : ',instruction_asid,data_asid'}\n`;
}

function registers(chunk: Buffer, first: number, slots: number): string {
  let list = '';
  for (let at = first; at < first + slots; at++) if (chunk[at] !== 0) list += list ? ` ${chunk[at]}` : chunk[at];
  return list;
}

function addresses(chunk: Buffer, first: number, slots: number): string {
  let list = '';
  for (let at = first; at < first + 8 * slots; at += 8) {
    const low = chunk.readInt32LE(at);
    const high = chunk.readInt32LE(at + 4);
    if ((low | high) !== 0) list += (list ? ' ' : '') + hex(high, low);
  }
  return list;
}

/** A line for each record of the chunk. No cell needs quotes. */
export function recordLines(chunk: Buffer, layout: RecordLayout, firstIndex: number): string {
  const { bytes, destinations, sourceRegisters, loads, stores, asids } = layout;
  let lines = '';
  for (let at = 0, index = firstIndex; at < chunk.length; at += bytes, index++) {
    lines +=
      `${index},${hex(chunk.readInt32LE(at + 4), chunk.readInt32LE(at))},${chunk[at + 8]},${chunk[at + 9]},` +
      `${registers(chunk, at + 10, destinations)},${registers(chunk, at + sourceRegisters, SOURCES)},` +
      `${addresses(chunk, at + loads, SOURCES)},${addresses(chunk, at + stores, destinations)}` +
      (asids < 0 ? '\n' : `,${chunk[at + asids]},${chunk[at + asids + 1]}\n`);
  }
  return lines;
}
