export const enum Interned {
  Words = 5,
}

/** Numbers keys of five 32-bit words from 0, in the order first seen, without allocating for each. */
export class Interner {
  size = 0;
  /** Key `id` starts at `id * Interned.Words`. */
  keys = new Int32Array(512 * Interned.Words);
  /** Open addressing: id + 1, or 0 where free. */
  private cells = new Int32Array(2048);

  idOf(a: number, b: number, c: number, d: number, e: number): number {
    const { cells, keys } = this;
    const mask = cells.length - 1;
    for (let cell = hashOf(a, b, c, d, e) & mask; ; cell = (cell + 1) & mask) {
      const id = cells[cell] - 1;
      if (id < 0) return this.add(cell, [a, b, c, d, e]);
      const at = id * Interned.Words;
      const difference =
        (keys[at] ^ a) | (keys[at + 1] ^ b) | (keys[at + 2] ^ c) | (keys[at + 3] ^ d) | (keys[at + 4] ^ e);
      if (difference === 0) return id;
    }
  }

  clear(): void {
    this.size = 0;
    this.cells.fill(0);
  }

  private add(cell: number, key: readonly number[]): number {
    const id = this.size++;
    if (this.size * Interned.Words > this.keys.length) this.growKeys();
    for (let word = 0; word < Interned.Words; word++) this.keys[id * Interned.Words + word] = key[word];
    this.cells[cell] = id + 1;
    if (3 * this.size > this.cells.length) this.spread();
    return id;
  }

  private growKeys(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
  }

  private spread(): void {
    const { keys } = this;
    const cells = new Int32Array(2 * this.cells.length);
    const mask = cells.length - 1;
    for (let id = 0, at = 0; id < this.size; id++, at += Interned.Words) {
      let cell = hashOf(keys[at], keys[at + 1], keys[at + 2], keys[at + 3], keys[at + 4]) & mask;
      while (cells[cell] !== 0) cell = (cell + 1) & mask;
      cells[cell] = id + 1;
    }
    this.cells = cells;
  }
}

const hashOf = (a: number, b: number, c: number, d: number, e: number): number => {
  const rest =
    Math.imul(b, 0x85ebca6b) ^ Math.imul(c, 0xc2b2ae35) ^ Math.imul(d, 0x27d4eb2f) ^ Math.imul(e, 0x165667b1);
  const mixed = Math.imul(a ^ rest ^ (rest >>> 16), 0x9e3779b1);
  return mixed ^ (mixed >>> 16);
};
