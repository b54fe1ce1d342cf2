import { isMap } from 'node:util/types';
import type { BuiltPolicy } from '../../llc/build.ts';
import type { LedgerItem } from '../../policy/ledger.ts';
import type { Cells } from '../../policy/table.ts';

/** All that a policy may remember: its tables, and where its random source stands. */
export type DeclaredState = Pick<BuiltPolicy, 'ledger' | 'randomState'>;

export interface Difference {
  readonly what: string;
  readonly original: unknown;
  readonly copy: unknown;
}

type Entries = Map<number | string, number>;

export function copyState(from: DeclaredState, to: DeclaredState): void {
  to.randomState.set(from.randomState);
  for (const [index, { state }] of from.ledger.items.entries()) {
    const target = to.ledger.items[index].state;
    if (isMap(target)) {
      target.clear();
      for (const [key, value] of state as Entries) target.set(key, value);
    } else {
      (target as Cells).set(state as Cells);
    }
  }
}

export function findDifference(original: DeclaredState, copy: DeclaredState): Difference | undefined {
  for (const [index, { name, state }] of original.ledger.items.entries()) {
    const other = copy.ledger.items[index].state;
    const found = isMap(state) ? compareMaps(state, other as Entries) : compareCells(state as Cells, other as Cells);
    if (found) return { ...found, what: `${found.what} of table "${name}"` };
  }
  const found = compareCells(original.randomState, copy.randomState);
  return found && { ...found, what: "the random source's state" };
}

function bytesOf(cells: Cells): Buffer {
  return Buffer.from(cells.buffer, cells.byteOffset, cells.byteLength);
}

function compareCells(original: Cells, copy: Cells): Difference | undefined {
  if (bytesOf(original).equals(bytesOf(copy))) return undefined;
  const index = original.findIndex((value, place) => !Object.is(value, copy[place]));
  return { what: `entry ${index}`, original: original[index], copy: copy[index] };
}

function compareMaps(original: Entries, copy: Entries): Difference | undefined {
  for (const key of (copy.size > original.size ? copy : original).keys()) {
    if (Object.is(original.get(key), copy.get(key))) continue;
    return { what: `key ${key}`, original: original.get(key), copy: copy.get(key) };
  }
  return undefined;
}

/** Tables check each value themselves, so this finds one only if the policy has tampered with those checks. */
export function isOverfilled({ state, entries, bits }: LedgerItem): boolean {
  if (bits === Infinity && isMap(state)) return false;
  const cells = state as Cells;
  let least = 0;
  let most = 0;
  for (let index = 0; index < cells.length; index++) {
    const value = cells[index];
    if (Math.floor(value) !== value) return true;
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return cells.length !== entries || (bits < Infinity && most - least >= 2 ** bits);
}
