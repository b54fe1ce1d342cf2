import type { LibraryHandle } from 'koffi';
import { groupBy } from '../../base/group-by.ts';
import { forEachElement } from './dwarf.ts';
import { type Block, blocksByOwner, isNode, liveBlocks, usageOfArrays, usageOfNodes } from './heap.ts';
import { Memory } from './memory.ts';
import type { Variable } from './probe.ts';
import { seenBitsOf, type Usage, usageOfField, usageOfPointers } from './usage.ts';

/** Watches a running probe's variables and heap, from the moment that it is made. */
export class Watcher {
  private readonly memory: Memory;
  private readonly earlyBlocks: Map<string, Block[]>;
  private readonly lastEarlySerial: number;
  private lastSerial: number;
  /** What each owner held on the heap when it held the most: a container may be emptied now and then. */
  private readonly heapPeaks = new Map<string, Usage[]>();
  private readonly heapPointersMoved = new Map<string, number>();

  constructor(
    library: LibraryHandle,
    private readonly variables: readonly Variable[],
  ) {
    const memory = new Memory(library, variables);
    for (const variable of variables) memory.regionOf(variable).remember(variable.offset, variable.bytes);
    memory.heap.remember(0, memory.heapUsed);
    this.memory = memory;
    this.earlyBlocks = blocksByOwner(memory, variables);
    this.lastEarlySerial = latestSerial(liveBlocks(memory));
    this.lastSerial = this.lastEarlySerial;
  }

  /** Notes which bits differ from those at the start. */
  sample(): void {
    const { memory } = this;
    for (const variable of this.variables) memory.regionOf(variable).sample(variable.offset, variable.bytes);
    const blocks = liveBlocks(memory).filter((block) => !isNode(block, this.lastEarlySerial));
    for (const { offset, bytes, serial } of blocks) {
      if (serial > this.lastSerial) memory.heap.forget(offset, bytes);
      memory.heap.sample(offset, bytes);
    }
    this.lastSerial = Math.max(this.lastSerial, latestSerial(blocks));
  }

  /** Works out who holds what on the heap. Call it straight after `sample`. */
  surveyHeap(): void {
    const { memory, lastEarlySerial } = this;
    for (const [owner, blocks] of blocksByOwner(memory, this.variables)) {
      const kinds = groupBy(blocks, (block) => (isNode(block, lastEarlySerial) ? -1 - block.bytes : block.bytes));
      const usages = [...kinds.values()].flatMap((alike) =>
        isNode(alike[0], lastEarlySerial)
          ? usageOfNodes(owner, memory, alike)
          : usageOfArrays(owner, memory.heap, alike),
      );
      if (seenBitsOf(usages) >= seenBitsOf(this.heapPeaks.get(owner) ?? [])) this.heapPeaks.set(owner, usages);
      const moved = blocks.reduce((sum, { offset, bytes }) => sum + memory.heap.countRepointed(offset, bytes), 0);
      this.heapPointersMoved.set(owner, moved);
    }
  }

  usages(): Usage[] {
    const usages: Usage[] = [];
    const pointersMoved = new Map(this.heapPointersMoved);
    for (const variable of this.variables.filter(({ isGuard }) => !isGuard)) {
      const region = this.memory.regionOf(variable);
      for (const field of variable.fields) {
        usages.push(...usageOfField(region, field));
        let moved = pointersMoved.get(field.name) ?? 0;
        forEachElement(field, (offset) => {
          moved += region.countRepointed(offset, field.bytes);
        });
        pointersMoved.set(field.name, moved);
      }
    }
    const onHeap = [...this.heapPeaks.values()].flat();
    const counted = new Set([...usages, ...onHeap].map(({ symbol }) => symbol));
    const pointersOnly = [...pointersMoved].filter(([symbol]) => !counted.has(symbol));
    return [...usages, ...onHeap, ...pointersOnly.flatMap(([symbol, moved]) => usageOfPointers(symbol, moved))];
  }

  /** Puts these symbols, with what they own on the heap, back as they were at the start. */
  rollBack(symbols: readonly string[]): void {
    for (const variable of this.variables) {
      const region = this.memory.regionOf(variable);
      for (const field of variable.fields.filter(({ name }) => symbols.includes(name))) {
        forEachElement(field, (offset) => region.restore(offset, field.bytes));
      }
    }
    for (const { offset, bytes } of symbols.flatMap((symbol) => this.earlyBlocks.get(symbol) ?? [])) {
      this.memory.heap.restore(offset, bytes);
    }
  }
}

function latestSerial(blocks: readonly Block[]): number {
  return blocks.reduce((latest, { serial }) => Math.max(latest, serial), 0);
}
