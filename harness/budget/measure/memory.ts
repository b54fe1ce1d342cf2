import koffi, { type LibraryHandle } from 'koffi';
import { RunError } from '../../base/errors.ts';
import { ChangedBits } from './bits.ts';
import type { Variable } from './probe.ts';

export const WORD = 8;

/** Mirrors `Layout` in include/bridge/probe.cc. */
const enum Layout {
  Image,
  ThreadLocals,
  Heap,
  HeapBytes,
  HeapUsed,
  Length,
}

export function wholeWords(bytes: number): number {
  return Math.ceil(bytes / WORD) * WORD;
}

/** A stretch of the entry's memory, with what it held at first and what has changed since. Offsets are in bytes. */
export class Region {
  readonly bits: ChangedBits;
  readonly halves: Uint32Array;
  private readonly baseline: Uint32Array;
  /** For each word, whether it is a pointer that has changed. The address itself is no part of a policy's state. */
  private readonly repointed: Uint8Array;

  constructor(
    readonly address: number,
    readonly bytes: number,
    private readonly isPointer: (value: number) => boolean,
  ) {
    this.halves = bytes === 0 ? new Uint32Array() : new Uint32Array(koffi.view(BigInt(address), bytes));
    this.baseline = new Uint32Array(this.halves.length);
    this.bits = new ChangedBits(bytes);
    this.repointed = new Uint8Array(bytes / WORD);
  }

  holds(address: number): boolean {
    return address >= this.address && address < this.address + this.bytes;
  }

  wordAt(at: number, halves = this.halves): number {
    return halves[at / 4] + halves[at / 4 + 1] * 2 ** 32;
  }

  remember(start: number, bytes: number): void {
    const first = start - (start % WORD);
    this.baseline.set(this.halves.subarray(first / 4, wholeWords(start + bytes) / 4), first / 4);
  }

  restore(start: number, bytes: number): void {
    new Uint8Array(this.halves.buffer, start, bytes).set(new Uint8Array(this.baseline.buffer, start, bytes));
  }

  /** Starts afresh on memory that has been handed out again. */
  forget(start: number, bytes: number): void {
    this.baseline.fill(0, start / 4, wholeWords(start + bytes) / 4);
    this.repointed.fill(0, start / WORD, wholeWords(start + bytes) / WORD);
    this.bits.clear(start, wholeWords(bytes));
  }

  sample(start: number, bytes: number): void {
    const { halves, baseline } = this;
    for (let at = start - (start % WORD); at < start + bytes; at += WORD) {
      const low = halves[at >>> 2] ^ baseline[at >>> 2];
      const high = halves[(at >>> 2) + 1] ^ baseline[(at >>> 2) + 1];
      if ((low | high) === 0) continue;
      if (this.isPointer(this.wordAt(at) || this.wordAt(at, baseline))) this.repointed[at / WORD] = 1;
      else this.bits.note(at, low, high);
    }
  }

  countRepointed(start: number, bytes: number): number {
    let count = 0;
    for (let at = wholeWords(start); at + WORD <= start + bytes; at += WORD) count += this.repointed[at / WORD];
    return count;
  }
}

/** All the memory of one running probe. */
export class Memory {
  readonly heap: Region;
  private readonly image: Region;
  private readonly threadLocals: Region;
  private readonly layout: BigUint64Array;

  constructor(library: LibraryHandle, variables: readonly Variable[]) {
    this.layout = new BigUint64Array(koffi.view(library.func('void *cachecup_watch()')(), Layout.Length * WORD));
    if (this.layout[Layout.HeapBytes] === 0n) throw new RunError('there is not enough memory to measure the entry.');
    const extent = (isThreadLocal: boolean): number =>
      variables
        .filter((variable) => variable.isThreadLocal === isThreadLocal)
        .reduce((end, { offset, bytes }) => Math.max(end, wholeWords(offset + bytes)), 0);
    const region = (place: Layout, bytes: number): Region =>
      new Region(Number(this.layout[place]), bytes, (value) => this.isPointer(value));
    this.image = region(Layout.Image, extent(false));
    this.threadLocals = region(Layout.ThreadLocals, extent(true));
    this.heap = region(Layout.Heap, Number(this.layout[Layout.HeapBytes]));
  }

  get heapUsed(): number {
    return Number(this.layout[Layout.HeapUsed]);
  }

  regionOf(variable: Variable): Region {
    return variable.isThreadLocal ? this.threadLocals : this.image;
  }

  isPointer(value: number): boolean {
    return this.heap.holds(value) || this.image.holds(value) || this.threadLocals.holds(value);
  }
}
