import type { LibraryHandle } from 'koffi';
import type { NativeTable } from '../../loaders/cpp/inspect/tables.ts';
import type { Config } from '../../policy/config.ts';
import { type Field, forEachElement } from './dwarf.ts';
import { HeapWatcher } from './heap-watcher.ts';
import { Memory, type Region } from './memory.ts';
import type { Variable } from './probe.ts';
import { SAMPLED_SHARE } from './set-index.ts';
import { type Shape, Table } from './table.ts';
import { type Usage, usageOfPointers } from './usage.ts';

/** Random engines are free up to this size, which is two of `std::mt19937`. */
export const FREE_ENGINE_BYTES_PER_CORE = 10_240;

/** A stretch of the probe's memory. */
export interface Range {
  readonly region: Region;
  readonly offset: number;
  readonly bytes: number;
}

function shapeOfField(region: Region, field: Field): Shape {
  return {
    symbol: field.name,
    region,
    elementBytes: field.bytes,
    counts: field.dimensions.map(({ count }) => count),
    isTyped: true,
    isEngine: field.isEngine,
    forEachElement: (visit) => forEachElement(field, visit),
  };
}

/** Watches a running probe's variables and heap, from the moment that it is made. */
export class Watcher {
  readonly memory: Memory;
  readonly heap: HeapWatcher;

  constructor(
    library: LibraryHandle,
    private readonly variables: readonly Variable[],
    paidFor: readonly NativeTable[],
    private readonly config: Config,
  ) {
    this.memory = new Memory(library, variables);
    for (const variable of variables) this.memory.regionOf(variable).remember(variable.offset, variable.bytes);
    this.heap = new HeapWatcher(library, this.memory, variables, paidFor);
  }

  /** Notes which bits differ from those at the start. */
  look(withContainers: boolean): void {
    for (const variable of this.variables) this.memory.regionOf(variable).sample(variable.offset, variable.bytes);
    this.heap.sample();
    if (withContainers) this.heap.takeStock((shape) => new Table(shape, this.config).usage());
  }

  /** All that has changed and has stayed in one place. */
  tables(): Table[] {
    const fields = this.fields().map(({ region, field }) => shapeOfField(region, field));
    const all = [...fields, ...this.heap.fixedShapes()].map((shape) => new Table(shape, this.config));
    const tables = all.filter(({ changed }) => changed.length > 0);
    const engines = tables.filter(({ shape }) => shape.isEngine);
    const engineBytes = engines.reduce((sum, { changed, shape }) => sum + changed.length * shape.elementBytes, 0);
    const areFree = engineBytes <= FREE_ENGINE_BYTES_PER_CORE * this.config.cores;
    return areFree ? tables.filter((table) => !engines.includes(table)) : tables;
  }

  /** Each list of a few sets that the entry treats apart from the rest. */
  sampledSets(tables = this.tables()): number[][] {
    const lists = [this.memory.allocatingSets(), ...tables.map((table) => table.usedSets())];
    const few = lists.filter(({ length }) => length > 0 && length <= SAMPLED_SHARE * this.config.llc.sets);
    return [...new Map(few.map((sets) => [sets.join(), sets])).values()];
  }

  /** What is not in `tables`: containers, later blocks, and symbols that change only in their pointers. */
  otherUsages(tables: readonly Table[]): Usage[] {
    const later = this.heap.laterUsages();
    const counted = new Set([...tables.map(({ shape }) => shape.symbol), ...later.map(({ symbol }) => symbol)]);
    const moved = new Map(this.heap.pointersMoved);
    for (const { region, field } of this.fields().filter(({ field }) => !counted.has(field.name) && !field.isEngine)) {
      let count = moved.get(field.name) ?? 0;
      forEachElement(field, (offset) => {
        count += region.countRepointed(offset, field.bytes);
      });
      moved.set(field.name, count);
    }
    const pointersOnly = [...moved].filter(([symbol]) => !counted.has(symbol));
    return [...later, ...pointersOnly.flatMap(([symbol, count]) => usageOfPointers(symbol, count))];
  }

  /** All of a symbol, with what it owned on the heap at the start. */
  rangesOf(symbol: string): Range[] {
    const ranges: Range[] = [];
    for (const { region, field } of this.fields().filter(({ field }) => field.name === symbol)) {
      forEachElement(field, (offset) => ranges.push({ region, offset, bytes: field.bytes }));
    }
    for (const { offset, bytes } of this.heap.early.get(symbol) ?? []) {
      ranges.push({ region: this.memory.heap, offset, bytes });
    }
    return ranges;
  }

  private fields(): { region: Region; field: Field }[] {
    const watched = this.variables.filter(({ isGuard }) => !isGuard);
    return watched.flatMap((variable) =>
      variable.fields.map((field) => ({ region: this.memory.regionOf(variable), field })),
    );
  }
}
