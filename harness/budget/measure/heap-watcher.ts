import type { LibraryHandle } from 'koffi';
import { groupBy } from '../../base/group-by.ts';
import { HeapSurvey } from '../../loaders/cpp/inspect/survey.ts';
import type { NativeTable } from '../../loaders/cpp/inspect/tables.ts';
import { LARGEST_NODE, usagesOfContainers } from './containers.ts';
import { forEachElement } from './dwarf.ts';
import { type Block, shapeOfBlocks } from './heap.ts';
import { type Memory, WORD, wholeWords } from './memory.ts';
import type { Variable } from './probe.ts';
import type { Shape } from './table.ts';
import { seenBitsOf, type Usage } from './usage.ts';

/** Watches a running probe's heap. Each block belongs to the first field from which pointers lead to it. */
export class HeapWatcher {
  /** By owner, the blocks that there were at the start. They are never used for anything else. */
  readonly early: ReadonlyMap<string, readonly Block[]>;
  /** By owner, the most bytes that it has held. */
  readonly mostBytes = new Map<string, number>();
  readonly pointersMoved = new Map<string, number>();
  private readonly earlyBySerial: ReadonlyMap<number, Block>;
  /** Early blocks that have proved to be the storage of a container. */
  private readonly resized = new Set<number>();
  /** What each owner held in blocks that came later, when it held the most: a container may be emptied now and then. */
  private readonly peaks = new Map<string, Usage[]>();
  private lastSerial = 0;

  constructor(
    private readonly library: LibraryHandle,
    private readonly memory: Memory,
    private readonly variables: readonly Variable[],
    private readonly paidFor: readonly NativeTable[],
  ) {
    memory.heap.remember(0, memory.heapUsed);
    const blocks = this.survey();
    this.early = groupBy(blocks, ({ owner }) => owner);
    this.earlyBySerial = new Map(blocks.map((block) => [block.serial, block]));
  }

  /** Notes which bits of the early blocks differ from those at the start. */
  sample(): void {
    for (const { offset, bytes } of this.earlyBySerial.values()) this.memory.heap.sample(offset, bytes);
  }

  /** Sizes the containers, and whatever else has been made since the start. `usageOf` sizes an array. */
  takeStock(usageOf: (shape: Shape) => Usage[]): void {
    const { memory } = this;
    const blocks = this.survey();
    for (const block of blocks) this.sampleIfLate(block);
    this.lastSerial = blocks.reduce((latest, { serial }) => Math.max(latest, serial), this.lastSerial);
    for (const [owner, owned] of groupBy(blocks, (block) => block.owner)) {
      const late = owned.filter(({ serial }) => !this.earlyBySerial.has(serial) || this.resized.has(serial));
      const arrays = this.shapesOf(owner, late.filter(isArray)).flatMap(usageOf);
      const containers = late.filter((block) => !isArray(block));
      const usages = [...arrays, ...usagesOfContainers(owner, memory, containers)];
      if (seenBitsOf(usages) >= seenBitsOf(this.peaks.get(owner) ?? [])) this.peaks.set(owner, usages);
      const moved = owned.reduce((sum, { offset, bytes }) => sum + memory.heap.countRepointed(offset, bytes), 0);
      this.pointersMoved.set(owner, moved);
      const held = owned.reduce((sum, { heldBytes }) => sum + heldBytes, 0);
      this.mostBytes.set(owner, Math.max(held, this.mostBytes.get(owner) ?? 0));
    }
  }

  /** The arrays that have been there from the start. */
  fixedShapes(): Shape[] {
    const isFixed = ({ serial }: Block): boolean => !this.resized.has(serial);
    return [...this.early].flatMap(([owner, blocks]) => this.shapesOf(owner, blocks.filter(isFixed)));
  }

  laterUsages(): Usage[] {
    return [...this.peaks.values()].flat();
  }

  private shapesOf(owner: string, blocks: readonly Block[]): Shape[] {
    const sizes = groupBy(blocks, ({ bytes }) => bytes);
    return [...sizes.values()].flatMap((alike) => shapeOfBlocks(owner, this.memory.heap, alike) ?? []);
  }

  private sampleIfLate(block: Block): void {
    const { offset, bytes, serial } = block;
    const atStart = this.earlyBySerial.get(serial);
    if (atStart) {
      const hasMoved = atStart.usedFrom !== block.usedFrom || atStart.usedTo !== block.usedTo;
      if (hasMoved && bytes > LARGEST_NODE) this.resized.add(serial);
    } else if (isArray(block)) {
      if (serial > this.lastSerial) this.memory.heap.forget(offset, bytes);
      this.memory.heap.sample(offset, bytes);
    }
  }

  /** All blocks but the cells of the ledger's tables. */
  private survey(): Block[] {
    const { memory } = this;
    const survey = new HeapSurvey(this.library);
    for (const variable of this.variables) {
      const region = memory.regionOf(variable);
      for (const field of variable.fields.filter(({ bytes }) => bytes >= WORD)) {
        forEachElement(field, (offset) => {
          let at = wholeWords(offset);
          while (at + WORD <= offset + field.bytes && !memory.heap.holds(region.wordAt(at))) at += WORD;
          if (at + WORD <= offset + field.bytes) survey.follow(field.name, region.address + offset, field.bytes);
        });
      }
    }
    const paid = new Map(this.paidFor.map(({ address, entries, cellBytes }) => [address, entries * cellBytes]));
    const blocks = [...survey.blocks()].filter(({ address, bytes }) => bytes > (paid.get(address) ?? 0));
    return blocks.map((block) => Object.assign(block, { offset: block.address - memory.heap.address }));
  }
}

/** A large block that is no container's. */
function isArray({ bytes, holdsItems }: Block): boolean {
  return bytes > LARGEST_NODE && !holdsItems;
}
