import { RunError } from '../base/errors.ts';
import type { Access, SetLines } from './access.ts';
import type { BuildContext } from './contract.ts';

export interface SideBufferShape {
  /** A power of two. A line's set is its number modulo this. */
  readonly sets: number;
  readonly ways: number;
}

/** Runs a small store of lines beside the cache. In `victim` and `update`, sets and ways are the buffer's. */
export interface SideBufferPolicy extends SideBufferShape {
  /** Called first at every install attempt. Returns the way to replace, or `ways` to leave the line to the cache. */
  victim(access: Access, lines: SetLines): number;
  /** Called at every hit in the buffer, and at every install there. */
  update(access: Access, way: number, hit: boolean): void;
  /** Whether this line, about to be replaced, moves into the cache. If so, the cache's `victim` sees a WRITEBACK. */
  migrates(set: number, way: number): boolean;
  /** Called in place of the cache's `update` as the line moves, before the buffer's `update`. */
  migrate(access: Access, way: number, bufferSet: number, bufferWay: number): void;
}

export const SIDE_DATA_TABLE = 'side buffer data bytes';
/** Physical addresses have this many bits. */
const ADDRESS_BITS = 48;

/** Puts a side buffer's data, tags, and valid and dirty bits on the ledger. Unlike the cache's, they are not free. */
export function chargeSideBuffer(
  { storage, lineBytes }: Pick<BuildContext, 'storage' | 'lineBytes'>,
  { sets, ways }: SideBufferShape,
): SideBufferShape & { readonly tagBits: number } {
  if (!Number.isInteger(Math.log2(sets)) || sets < 1 || !Number.isInteger(ways) || ways < 1) {
    throw new RunError(`a side buffer needs a power of two of sets and at least one way, not ${sets} x ${ways}.`);
  }
  const tagBits = ADDRESS_BITS - Math.log2(sets * lineBytes);
  storage.table(SIDE_DATA_TABLE, { entries: sets * ways * lineBytes, bits: 8 });
  storage.table('side buffer tag, valid and dirty', { entries: sets * ways, bits: tagBits + 2 });
  return { sets, ways, tagBits };
}
