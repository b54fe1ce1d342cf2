// How ChampSim reads the values that are not plain numbers.

const SIZE = /^(\d+)\s*(?:([kMGT])(?:i?B)?|B)?$/;

/** Bytes; NaN for text that ChampSim refuses, such as `1.5MB` or `32KB`. */
export function bytesOf(size: number | string): number {
  if (typeof size === 'number') return size;
  const match = SIZE.exec(size);
  return match ? Number(match[1]) * 1024 ** (match[2] ? 'kMGT'.indexOf(match[2]) + 1 : 0) : Number.NaN;
}

/** A module is given by its name or by its folder. */
export function moduleName(nameOrFolder: string): string {
  return nameOrFolder.split('/').findLast(Boolean) ?? nameOrFolder;
}

export function listedTypes(types: string | readonly string[]): readonly string[] {
  return typeof types === 'string' ? types.split(/[\s,]+/).filter(Boolean) : types;
}

/** In picoseconds. */
export function periodOf(megahertz: number): number {
  return Math.floor(1_000_000 / megahertz);
}
