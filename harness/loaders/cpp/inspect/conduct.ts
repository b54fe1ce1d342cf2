import type { LibraryHandle } from 'koffi';
import { unwatchedSync } from '../../../base/child/progress.ts';
import { type Conduct, ledgerDigest, type Mark } from '../../conduct.ts';
import { globalsOf } from './globals.ts';
import { HeapSurvey } from './survey.ts';
import { checkWidths, ledgerRoot, rowsOf, tablesOf } from './tables.ts';

/** A variable that holds no more heap than this at the end of a run is not looked into. */
export const UNCHECKED_BYTES = 1024;

export function marksOf(library: LibraryHandle, cores: number): Mark[] {
  const marks: Mark[] = [];
  if (cores > 1 && library.func('bool cachecup_has_read_instructions()')()) marks.push('reads instruction counts');
  if (library.func('bool cachecup_has_opened_file()')()) marks.push('opens a file');
  return marks;
}

function heldBytesOf(library: LibraryHandle, path: string): Record<string, number> {
  const survey = new HeapSurvey(library);
  // The ledger's tables are paid for already, so no variable is charged for them.
  const root = ledgerRoot(library);
  if (root) survey.follow('(ledger)', root, 8);
  // The bridge comes first in a library, and its own variables lead to no state of the policy's.
  const globals = globalsOf(path).filter(({ name }) => !/^_ZZ?N8cachecup/.test(name));
  for (const { name, offset, bytes } of globals) survey.follow(name, survey.image + offset, bytes);
  const held = new Map<string, number>();
  for (const { owner, heldBytes } of survey.blocks()) held.set(owner, (held.get(owner) ?? 0) + heldBytes);
  return Object.fromEntries([...held].filter(([, bytes]) => bytes > UNCHECKED_BYTES));
}

/** Of the running copy of the library at `path`. */
export function conductOf(library: LibraryHandle, path: string, cores: number): Conduct {
  const tables = tablesOf(library);
  checkWidths(tables);
  const heldBytes = unwatchedSync(() => heldBytesOf(library, path));
  return { ledger: ledgerDigest(rowsOf(tables)), marks: marksOf(library, cores), heldBytes };
}
