import type { LibraryHandle } from 'koffi';
import { RunError } from '../../base/errors.ts';
import { bytesAt, wordsAt } from '../../loaders/cpp/inspect/words.ts';
import { ChangedBits } from './bits.ts';
import type { Variable } from './probe.ts';

export const WORD = 8;

/** Mirrors `Layout` in include/bridge/probe.cc. */
export const enum Layout {
  Image,
  ThreadLocals,
  Heap,
  HeapBytes,
  HeapUsed,
  Length,
}
const NOTED_SETS = 2 ** 16;

/** Starts a probe's watch, and gives the address of its `Layout`. */
export function startWatch(library: LibraryHandle): number {
  return Number(library.func('uint64_t cachecup_watch()')());
}

export function wholeWords(bytes: number): number {
  return Math.ceil(bytes / WORD) * WORD;
}

/** A stretch of the entry's memory, with what it held at first and what has changed since. Offsets are in bytes. */
export class Region {
  readonly bits: ChangedBits;
  /** Those that had changed when only the first half of the sets had been accessed. */
  firstHalfBits = new ChangedBits(0);
  readonly halves: Uint32Array;
  private readonly baseline: Uint32Array;
  /** For each word, whether it is a pointer that has changed. The address itself is no part of a policy's state. */
  private readonly repointed: Uint8Array;

  constructor(
    readonly place: Layout,
    readonly address: number,
    readonly bytes: number,
    private readonly isPointer: (value: number) => boolean,
  ) {
    this.halves = new Uint32Array(bytesAt(address, bytes));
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
  private readonly layout: (index: Layout) => number;
  private readonly allocatesIn: Uint8Array;

  constructor(library: LibraryHandle, variables: readonly Variable[]) {
    const layout = startWatch(library);
    this.layout = wordsAt(layout, Layout.Length);
    this.allocatesIn = new Uint8Array(bytesAt(layout + Layout.Length * WORD, NOTED_SETS));
    if (this.layout(Layout.HeapBytes) === 0) throw new RunError('there is not enough memory to measure the entry.');
    const extent = (isThreadLocal: boolean): number =>
      variables
        .filter((variable) => variable.isThreadLocal === isThreadLocal)
        .reduce((end, { offset, bytes }) => Math.max(end, wholeWords(offset + bytes)), 0);
    const region = (place: Layout, bytes: number): Region =>
      new Region(place, this.layout(place), bytes, (value) => this.isPointer(value));
    this.image = region(Layout.Image, extent(false));
    this.threadLocals = region(Layout.ThreadLocals, extent(true));
    this.heap = region(Layout.Heap, this.layout(Layout.HeapBytes));
  }

  get heapUsed(): number {
    return this.layout(Layout.HeapUsed);
  }

  /** The sets in which an access has made a block of heap. */
  allocatingSets(): number[] {
    return [...this.allocatesIn.keys()].filter((set) => this.allocatesIn[set] !== 0);
  }

  endFirstHalf(): void {
    for (const region of [this.image, this.threadLocals, this.heap]) {
      region.firstHalfBits = region.bits.slice(region === this.heap ? this.heapUsed : region.bytes);
    }
  }

  regionOf(variable: Variable): Region {
    return variable.isThreadLocal ? this.threadLocals : this.image;
  }

  isPointer(value: number): boolean {
    return this.heap.holds(value) || this.image.holds(value) || this.threadLocals.holds(value);
  }
}
