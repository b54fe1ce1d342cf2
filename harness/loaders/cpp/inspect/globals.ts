import { readFileSync } from 'node:fs';

const SYMBOL_TABLE = 2;
const IS_WRITABLE = 1;
const OBJECT = 1;
const SYMBOL_BYTES = 24;

export interface Global {
  /** The linker's, which is the same in each build of a policy. */
  readonly name: string;
  /** Into the loaded library. */
  readonly offset: number;
  readonly bytes: number;
}

/** The writable variables of a 64-bit ELF library. It needs no binutils, which a cluster's nodes may lack. */
export function globalsOf(library: string): Global[] {
  const file = readFileSync(library);
  const long = (at: number): number => Number(file.readBigUInt64LE(at));
  const sections = Array.from({ length: file.readUInt16LE(60) }, (_, index) => {
    const at = long(40) + index * file.readUInt16LE(58);
    const [type, link] = [file.readUInt32LE(at + 4), file.readUInt32LE(at + 40)];
    return { type, link, flags: long(at + 8), start: long(at + 24), bytes: long(at + 32) };
  });
  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!table) return [];
  const globals: Global[] = [];
  for (let at = table.start; at < table.start + table.bytes; at += SYMBOL_BYTES) {
    const section = sections[file.readUInt16LE(at + 6)];
    if (file[at + 4] % 16 !== OBJECT || !section || !(section.flags & IS_WRITABLE)) continue;
    const nameAt = sections[table.link].start + file.readUInt32LE(at);
    const name = file.toString('utf8', nameAt, file.indexOf(0, nameAt));
    globals.push({ name, offset: long(at + 8), bytes: long(at + 16) });
  }
  return globals.sort((one, other) => one.offset - other.offset);
}
